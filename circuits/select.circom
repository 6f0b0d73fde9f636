pragma circom 2.1.6;

// The element of `options` at the position that `bits` spell, lowest bit first.
// The caller must constrain each bit to 0 or 1.
template Select(depth) {
    var width = 1 << depth;
    signal input options[width];
    signal input bits[depth];
    signal output out;

    // A heap: node i chooses between nodes 2i and 2i + 1, and the options are its last row.
    signal node[2 * width];
    node[0] <== 0;
    for (var i = 0; i < width; i++) {
        node[width + i] <== options[i];
    }
    for (var level = 0; level < depth; level++) {
        for (var i = width >> (level + 1); i < width >> level; i++) {
            node[i] <== node[2 * i] + bits[level] * (node[2 * i + 1] - node[2 * i]);
        }
    }
    out <== node[1];
}
