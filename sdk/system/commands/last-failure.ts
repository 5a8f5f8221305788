// _EXCP_MSGID, which programs import: the id of the message that made `system()` fail.
import { SpaceKind } from "../../../assembly/rpg/abi.ts";
import { Area } from "../apis/area.ts";
import type { Job } from "../job.ts";

/** Seven characters and a zero byte. */
const SIZE = 8;

export class LastFailure {
  readonly area: Area;

  constructor(private readonly job: Job) {
    this.area = new Area(job.system, job.runtime.kernel.createSpace(SIZE, SpaceKind.Plain));
  }

  end(): void {
    this.job.runtime.kernel.destroySpace(this.area.pointer);
  }
}
