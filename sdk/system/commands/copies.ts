// How CRTDUPOBJ copies what an object holds.
import { DataQueue } from "../data/data-queue.ts";
import { UserSpace } from "../data/user-space.ts";
import { MessageQueue } from "../messages/queue.ts";
import type { Copier, ObjectType } from "../objects/kinds.ts";
import type { QualifiedName } from "../objects/names.ts";
import type { Link, Program, Provider } from "../programs/program.ts";

/** What its modules import from each other, they import from the copy. */
function copyProgram(program: Program, name: QualifiedName): Program {
  const copy: Program = { ...program, ...name };
  const own = <T extends Link | Provider>(link: T): T =>
    "program" in link && link.program === program ? { ...link, program: copy } : link;
  copy.links = new Map([...program.links].map(([binding, link]) => [binding, own(link)]));
  copy.exports = program.exports.map(own);
  return copy;
}

/** As on IBM i, the copy of a queue is empty. Other types have `copy` in their kind. */
export const COPIERS: { [T in ObjectType]?: Copier<T> } = {
  "*BNDDIR": ({ value }) => structuredClone(value),
  "*CMD": ({ value }) => value,
  "*DTAARA": ({ value }) => ({ type: value.type, bytes: value.bytes.slice() }),
  "*DTAQ": ({ value }) => new DataQueue(value.shape),
  "*MODULE": ({ value }, { name }) => ({ ...value, name }),
  "*MSGF": ({ value }) => new Map(value),
  "*MSGQ": (_, { name }) => new MessageQueue(name),
  "*PGM": ({ value }, name) => copyProgram(value, name),
  "*SRVPGM": ({ value }, name) => copyProgram(value, name),
  "*USRSPC"({ value }, _, { job }) {
    const copy = new UserSpace(job.runtime, value.size, value.fill);
    copy.configure({ extendable: value.extendable });
    copy.write(0, value.read(0, value.size));
    return copy;
  },
};
