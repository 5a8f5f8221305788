// COMMIT and ROLBK.
import { GreenbarError } from "../../core/error.ts";
import { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import type { Caller, Services } from "../services/service.ts";
import { activeScope, type Commitment } from "./commitment.ts";

const [NOT_ACTIVE, COMMIT_FAILED] = [802, 805];

function commitmentOf(job: Job): Commitment {
  const commitment = activeScope(job)?.commitment;
  if (!commitment) throw new Exception("RNX0802", NOT_ACTIVE, "commitment control is not active");
  return commitment;
}

function failed(error: unknown): never {
  throw error instanceof GreenbarError
    ? new Exception("RNX0805", COMMIT_FAILED, error.message, error)
    : error;
}

function commit({ job }: Caller): void | Promise<void> {
  try {
    return commitmentOf(job).commit()?.catch(failed);
  } catch (error) {
    return failed(error);
  }
}

export const DATABASE_SERVICES: Services = {
  commit: { waits: commit },
  rollBack: { waits: ({ job }: Caller) => commitmentOf(job).rollBack() },
};
