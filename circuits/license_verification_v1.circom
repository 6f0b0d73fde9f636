pragma circom 2.1.6;

include "credential.circom";

// The holder of a `licence` credential has a licence of this type from this country.
template LicenseVerification() {
    // Public, in the order of the envelope's signals.
    signal input challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult;
    signal input licenseType, licenseCountry, issuerKey[2], statusRoot, signerKeyHash;
    // Private.
    signal input holderSecret, validity[2], claims[8], signature[3], salt;
    signal input statusIndex, statusLeaf, statusSiblings[7][3];

    var LICENCE_SCHEMA = 260643774066591757636191844997477824040291893747244599243560695421855011752;
    PresentedCredential()(
        challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
        issuerKey, statusRoot, signerKeyHash, LICENCE_SCHEMA,
        holderSecret, validity, claims, signature, salt, statusIndex, statusLeaf, statusSiblings
    );

    // Stops a licence of another type or country.
    claims[0] === licenseType;
    claims[1] === licenseCountry;
}

component main { public [
    challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
    licenseType, licenseCountry, issuerKey, statusRoot, signerKeyHash
] } = LicenseVerification();
