pragma circom 2.1.6;

include "circomlib/circuits/bitify.circom";
include "circomlib/circuits/comparators.circom";
include "order.circom";
include "select.circom";

// Asserts one condition on one of eight claims. `slot` is a test, the claim's position and 32 operands:
//   0  unused
//   1  operand 0 <= claim <= operand 1
//   2  the claim is among the operands
//   3  the claim is not among the operands
// A slot can only refuse. It has no output, so an unused one cannot make up for one that fails.
template Condition() {
    signal input claims[8], slot[34];

    // Stops a fifth kind of test, or a ninth claim, that would switch the checks off.
    signal test[2] <== Num2Bits(2)(slot[0]);
    signal notInSet <== test[0] * test[1];
    signal inRange <== test[0] - notInSet;
    signal inSet <== test[1] - notInSet;
    signal claim <== Select(3)(claims, Num2Bits(3)(slot[1]));

    // No value is encoded as 0. Refusing it stops a test on a claim slot that the schema leaves
    // empty, and keeps the zeros that pad a set from matching anything.
    signal isEmpty <== IsZero()(claim);
    (inRange + inSet + notInSet) * isEmpty === 0;

    // Dates and integers take 55 bits; anything wider fails. The other tests check 0 <= 0 <= 0 here.
    Ascending(3, 55)([inRange * slot[2], inRange * claim, inRange * slot[3]]);

    // In a field, the product of the differences is 0 exactly when one of them is.
    signal product[33];
    product[0] <== 1;
    for (var i = 0; i < 32; i++) {
        product[i + 1] <== product[i] * (claim - slot[2 + i]);
    }
    signal isMember <== IsZero()(product[32]);
    inSet * (1 - isMember) === 0;
    notInSet * isMember === 0;
}
