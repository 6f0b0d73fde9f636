pragma circom 2.1.6;

include "circomlib/circuits/poseidon.circom";
include "condition.circom";
include "credential.circom";

// A credential of any schema meets up to four conditions, and may give a pseudonym for this site.
template Claims() {
    // Public, in the order of the envelope's signals.
    signal input challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult;
    signal input schemaHash, pseudonym, issuerKey[2], statusRoot, signerKeyHash;
    signal input wantsPseudonym, conditions[4][34];
    // Private.
    signal input holderSecret, validity[2], claims[8], signature[3], salt;
    signal input statusIndex, statusLeaf, statusSiblings[7][3];

    PresentedCredential()(
        challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
        issuerKey, statusRoot, signerKeyHash, schemaHash,
        holderSecret, validity, claims, signature, salt, statusIndex, statusLeaf, statusSiblings
    );

    // The conditions are public: the verifier writes them from its own copy of the policy.
    for (var i = 0; i < 4; i++) {
        Condition()(claims, conditions[i]);
    }

    // The secret is the one that the credential commits to, which stops a holder from having two
    // pseudonyms at one site. The issuer knows only its hash. When none is asked for, the signal is 0.
    wantsPseudonym * (1 - wantsPseudonym) === 0;
    signal derived <== Poseidon(2)([holderSecret, originHash]);
    pseudonym === wantsPseudonym * derived;
}

component main { public [
    challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
    schemaHash, pseudonym, issuerKey, statusRoot, signerKeyHash, wantsPseudonym, conditions
] } = Claims();
