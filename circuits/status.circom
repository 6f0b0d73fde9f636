pragma circom 2.1.6;

include "circomlib/circuits/bitify.circom";
include "circomlib/circuits/poseidon.circom";
include "select.circom";

// Hashes `node` with its three siblings, at the position 0..3 that two bits spell.
template Parent() {
    signal input node, siblings[3], position[2];
    signal output out;

    // Exactly one of the four is 1, so `node` cannot be left out of the hash.
    signal fourth <== position[0] * position[1];
    signal third <== position[1] - fourth;
    signal second <== position[0] - fourth;
    signal first <== 1 - second - third - fourth;

    signal shifted[2] <== [first * (siblings[0] - siblings[1]), fourth * (siblings[2] - siblings[1])];
    out <== Poseidon(4)([
        siblings[0] + first * (node - siblings[0]),
        siblings[1] + shifted[0] + second * (node - siblings[1]),
        siblings[1] + shifted[1] + third * (node - siblings[1]),
        siblings[2] + fourth * (node - siblings[2])
    ]);
}

// Asserts that entry `index` is clear in the list of 2^21 bits under `root`.
template NotRevoked() {
    signal input root, index, leaf, siblings[7][3];

    // The signed index fixes both the bit and the path: a revoked holder cannot show a neighbour's.
    signal indexBits[21] <== Num2Bits(21)(index);
    var inLeaf[7];
    for (var i = 0; i < 7; i++) {
        inLeaf[i] = indexBits[i];
    }

    // 128 bits are far below the modulus, so the leaf has one decomposition.
    signal revoked <== Select(7)(Num2Bits(128)(leaf), inLeaf);
    revoked === 0;

    // Stops a made-up leaf. The depth is fixed, so an inner node cannot pose as a leaf either.
    signal node[8];
    node[0] <== leaf;
    for (var level = 0; level < 7; level++) {
        node[level + 1] <== Parent()(node[level], siblings[level], [indexBits[7 + 2 * level], indexBits[8 + 2 * level]]);
    }
    node[7] === root;
}
