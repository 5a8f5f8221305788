// What a program can learn of its job: the time and the user.
import { Moment } from "../../../assembly/rpg/abi.ts";
import { dayNumber } from "../../compiler/semantics/moments.ts";
import type { Caller, Services } from "./service.ts";

const USER_LENGTH = 10;
const PICOSECONDS_IN_MILLISECOND = 1_000_000_000n;
const UNIQUE_VALUES = 1_000_000;

let readings = 0;

/** Local time. The digits after the microseconds count readings, which makes *UNIQUE timestamps so. */
function readClock({ job }: Caller, moment: number, ofJobStart: number): void {
  const { runtime } = job;
  const now = ofJobStart ? job.attributes.date : job.system.clock();
  readings = (readings + 1) % UNIQUE_VALUES;
  runtime.setWord(
    moment + Moment.Days,
    dayNumber(now.getFullYear(), now.getMonth() + 1, now.getDate()),
  );
  runtime.setWord(
    moment + Moment.Seconds,
    now.getHours() * 3600 + now.getMinutes() * 60 + now.getSeconds(),
  );
  runtime.setLong(
    moment + Moment.Picoseconds,
    BigInt(now.getMilliseconds()) * PICOSECONDS_IN_MILLISECOND + BigInt(readings),
  );
}

export const JOB_SERVICES: Services = {
  isShuttingDown: { now: ({ job }: Caller) => Number(job.requester.shutdown?.aborted ?? false) },
  readClock: { now: readClock },
  readSwitch: { now: ({ job }: Caller, index: number) => Number(job.attributes.switches[index]) },
  writeSwitch: {
    now({ job: { attributes } }: Caller, index: number, on: number) {
      attributes.switches = [...attributes.switches].with(index, String(on)).join("");
    },
  },
  readUser: {
    now: ({ job }: Caller, address: number) =>
      job.runtime.writeText(address, job.attributes.user, USER_LENGTH),
  },
};
