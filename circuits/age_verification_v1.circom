pragma circom 2.1.6;

include "credential.circom";
include "order.circom";

// The holder of an `identity` credential is at least `minimumAge` years old on `today`.
template AgeVerification() {
    // Public, in the order of the envelope's signals.
    signal input challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult;
    signal input currentYear, minimumAge, issuerKey[2], statusRoot, signerKeyHash, today;
    // Private.
    signal input holderSecret, validity[2], claims[8], signature[3], salt;
    signal input statusIndex, statusLeaf, statusSiblings[7][3];

    var IDENTITY_SCHEMA = 346223143660510259417140976544960968249210531321665936463828684888632935633;
    PresentedCredential()(
        challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
        issuerKey, statusRoot, signerKeyHash, IDENTITY_SCHEMA,
        holderSecret, validity, claims, signature, salt, statusIndex, statusLeaf, statusSiblings
    );

    // Dates are YYYYMMDD. The verifier derives `today` from `issuedAt`; here the year must agree with it.
    _ <== Num2Bits(14)(currentYear);
    _ <== Num2Bits(11)(today - currentYear * 10000);

    // Stops a birth date or an age that wraps the field, making the sum below small.
    _ <== Num2Bits(27)(claims[0]);
    _ <== Num2Bits(8)(minimumAge);

    // The birthday in the year of coming of age is today or earlier. 0229 lies between 0228 and
    // 0301, so in a common year that birthday comes on 1 March.
    Ascending(2, 27)([claims[0] + minimumAge * 10000, today]);
}

component main { public [
    challengeHash, credentialHash, policyHash, originHash, issuedAt, expiresAt, policyResult,
    currentYear, minimumAge, issuerKey, statusRoot, signerKeyHash, today
] } = AgeVerification();
