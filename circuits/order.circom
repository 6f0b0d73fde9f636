pragma circom 2.1.6;

include "circomlib/circuits/bitify.circom";

// Asserts values[0] <= values[1] <= ... as integers below 2^bits.
template Ascending(count, bits) {
    assert(bits < 252);
    signal input values[count];

    // Stops a value near the modulus from posing as a negative number.
    for (var i = 0; i < count; i++) {
        _ <== Num2Bits(bits)(values[i]);
    }
    // With both ends in range, a negative difference wraps to far above 2^bits.
    for (var i = 1; i < count; i++) {
        _ <== Num2Bits(bits)(values[i] - values[i - 1]);
    }
}
