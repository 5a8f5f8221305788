// *LDA: each job's own data area. It is a space, so that CL's %SST can reach into it.
import { SpaceKind } from "../../../assembly/rpg/abi.ts";
import { EBCDIC_BLANK } from "../../compiler/semantics/text.ts";
import { char } from "../../compiler/semantics/types.ts";
import type { Job } from "../job.ts";
import type { DataArea } from "./data-area.ts";

const LOCAL_SIZE = 1024;

export class LocalDataArea implements DataArea {
  readonly type = char(LOCAL_SIZE);
  readonly pointer: bigint;

  constructor(private readonly job: Job) {
    this.pointer = job.runtime.kernel.createSpace(LOCAL_SIZE, SpaceKind.Plain);
    this.bytes.fill(EBCDIC_BLANK);
  }

  /** The live bytes. They are not to be kept across a kernel call or an await. */
  get bytes(): Uint8Array {
    const { runtime } = this.job;
    return runtime.slice(runtime.kernel.resolve(this.pointer, LOCAL_SIZE), LOCAL_SIZE);
  }

  end(): void {
    this.job.runtime.kernel.destroySpace(this.pointer);
  }
}
