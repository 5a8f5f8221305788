// What the kernel asks of JavaScript. Both are rare.

/** Writes a float, whose shortest exact digits JavaScript already knows how to find. */
export declare function writeFloat(out: usize, op: usize, address: usize): usize;

/** The first time in a chunk that the fault in `state` makes the field or view `op` null. */
export declare function noteNull(op: usize): void;
