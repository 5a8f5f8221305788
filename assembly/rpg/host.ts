// What the kernel asks of the scheduler. These are the imports of module "host".
import { Fault } from "./abi";

/** Raises an exception in the running job. It does not return. */
export declare function fault(kind: Fault): void;
/** Runs the TypeScript procedure that `frame` stands for, and returns an Outcome. */
export declare function callHost(frame: usize): i32;
/** The float nearest to the number in these EBCDIC characters. */
export declare function nearestFloat(address: usize, length: i32): f64;
