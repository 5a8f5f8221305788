// What CPYF and CPYFRMIMPF share: putting records into a member, all of them or none.
import { Exception, escapeMessage } from "../../exception.ts";
import type { Job } from "../../job.ts";
import { systemMessage } from "../../messages/content.ts";
import type { Access } from "../access.ts";
import { checkClearable } from "../catalog.ts";
import { DatabaseError } from "../errors.ts";
import { startsWith } from "../keys.ts";
import { atomically, type OpenMember, writableView } from "../rows.ts";
import type { Table } from "../table.ts";

export type MemberOption = "*ADD" | "*REPLACE" | "*UPDADD";

/** Makes one record of the target. `place` says where it comes from, for messages. */
export interface Incoming {
  place: string;
  make(): Uint8Array;
}

const DIAGNOSTIC_SEVERITY = 30;
/** Records between two turns for other jobs. */
const BATCH = 4096;

/** Any failure ends a copy command with CPF2817, after a diagnostic with the reason. */
export async function copying(job: Job, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Exception) || error.target) throw error;
    job.messages.send({ ...error.content, severity: DIAGNOSTIC_SEVERITY }, "*DIAG");
    // Programs tell the reasons apart by MONMSG CPF2817 with the diagnostic's id as CMPDTA.
    throw Exception.of(systemMessage("CPF2817", error.id, error.text));
  }
}

/** The number of the record that has the same unique key. */
function twinOf(table: Table, image: Uint8Array): number | undefined {
  const index = table.indexes.find(({ path, view }) => path.rules.unique && !view.selects);
  const key = index?.keyOf(index.view.recordOf(image));
  const entry = key && index?.path.seek(key, true);
  return key && entry && startsWith(entry.entry, key) ? entry.number : undefined;
}

async function fill(
  access: Access,
  target: OpenMember,
  records: Iterable<Incoming>,
  option: MemberOption,
  tolerated: number,
): Promise<number> {
  const { job } = target;
  const view = writableView(target);
  const { table } = view;
  let [count, errors] = [0, 0];
  for (const { place, make } of records) {
    try {
      const image = view.imageOf(make());
      const twin = option === "*UPDADD" ? twinOf(table, image) : undefined;
      const done = twin ? access.update(table, twin, image) : access.insert(table, image);
      if (done instanceof Promise) await done;
      if (++count % BATCH === 0)
        await job.scheduler.outside(new Promise((resume) => setTimeout(resume)));
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      const explained = new DatabaseError(error.reason, `${place}: ${error.text}`);
      if (++errors > tolerated || error.reason === "full") throw explained;
      job.messages.send({ ...explained.content, severity: DIAGNOSTIC_SEVERITY }, "*DIAG");
    }
  }
  return count;
}

/** Gives the count of records. `tolerated` is how many may be left out for an error. */
export function load(
  target: OpenMember,
  records: Iterable<Incoming>,
  option: MemberOption,
  tolerated: number,
): Promise<number> {
  const { database, job, file, member } = target;
  if (!member.table) throw escapeMessage("CPF2864", file.name, file.library);
  const { table } = member;
  if (option === "*REPLACE") checkClearable(database, job, file, member);
  return atomically(target, async (access) => {
    if (option === "*REPLACE") access.commitment?.empty(table);
    return fill(access, target, records, option, tolerated);
  });
}
