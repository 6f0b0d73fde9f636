pragma circom 2.1.6;

include "circomlib/circuits/babyjub.circom";
include "circomlib/circuits/eddsaposeidon.circom";
include "circomlib/circuits/poseidon.circom";
include "order.circom";
include "status.circom";

// What every policy proves first: the prover holds a live, unrevoked credential with these `claims`,
// signed by `issuerKey` under `schemaHash`, and makes this proof for this request alone.
template PresentedCredential() {
    // Public in every circuit.
    signal input challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult;
    signal input issuerKey[2], statusRoot, signerKeyHash;
    // Public, or a constant of the circuit.
    signal input schemaHash;
    // Private. `validity` is not-before and expiry; `signature` is R8's x and y, then S.
    signal input holderSecret, validity[2], claims[8], signature[3], salt;
    signal input statusIndex, statusLeaf, statusSiblings[7][3];

    // The digest takes the hash of the secret, which stops the use of a copied credential, even by
    // its issuer. The schema hash stops a claim from being read as another schema's.
    signal holderCommitment <== Poseidon(1)([holderSecret]);
    signal digest <== Poseidon(13)([
        schemaHash, holderCommitment, validity[0], validity[1], statusIndex,
        claims[0], claims[1], claims[2], claims[3], claims[4], claims[5], claims[6], claims[7]
    ]);

    // Stops a forged or altered credential. circomlib's addition assumes that R8 is on the curve;
    // the issuer's key is public, and the verifier takes only keys that it has checked.
    BabyCheck()(signature[0], signature[1]);
    EdDSAPoseidonVerifier()(
        enabled <== 1, Ax <== issuerKey[0], Ay <== issuerKey[1],
        S <== signature[2], R8x <== signature[0], R8y <== signature[1], M <== digest
    );

    // notBefore <= issuedAt < expiresAt <= expiry. Stops an early or expired credential, and a proof
    // that outlives its credential. 38 bits reach past the year 9999.
    Ascending(2, 38)([validity[0], issuedAt]);
    Ascending(3, 38)([issuedAt + 1, expiresAt, validity[1]]);

    NotRevoked()(statusRoot, statusIndex, statusLeaf, statusSiblings);

    // The salt is fresh each time. Without it this signal would be a tracking number.
    signal salted <== Poseidon(2)([digest, salt]);
    credentialHash === salted;

    // There is no proof of a failed policy: a witness exists only if every condition holds.
    policyResult === 1;

    // Each of these takes part in a constraint, so that under any set-up a proof cannot be moved to
    // another challenge, policy, site or envelope key.
    signal bound[4] <== [
        challengeHash * challengeHash, policyHash * policyHash, originHash * originHash, signerKeyHash * signerKeyHash
    ];
}
