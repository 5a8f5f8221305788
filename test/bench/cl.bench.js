// CL and data queues.
import { createSystem } from "../../dist/index.js";
import { DataQueue } from "../../dist/objects.js";
import { race, report } from "./measure.js";

const ENTRIES = 200_000;
const PASSES = 2_000_000;
const COMMANDS = 50_000;

const queueProgram = (prototype, call) => `**FREE
dcl-pr ${prototype} extpgm;
  name char(10) const; library char(10) const; length packed(5); data char(80);
  wait packed(5) const options(*nopass);
end-pr;
dcl-s length packed(5) inz(80);
dcl-s data char(80);
dcl-s i int(10);
for i = 1 to ${ENTRIES};
  ${call};
endfor;
return;`;

const sources = {
  "sender.rpgle": queueProgram("qsnddtaq", "qsnddtaq('Q' : '*LIBL' : length : data)"),
  "receiver.rpgle": queueProgram("qrcvdtaq", "qrcvdtaq('Q' : '*LIBL' : length : data : -1)"),
  "loop.clle": `DCL &I *INT
    DCL &SUM *DEC (15 2)
    DCL &TEXT *CHAR 20
    DOFOR &I 1 ${PASSES}
      CHGVAR &SUM (&SUM + &I * 0.05)
      CHGVAR &TEXT (%SST(&TEXT 2 5) *TCAT 'x')
    ENDDO`,
  "commands.clle": `DCL &I *INT
    DCL &N *DEC 9
    DOFOR &I 1 ${COMMANDS}
      RTVDTAARA COUNTER &N
      CHGDTAARA COUNTER (&N + 1)
    ENDDO`,
};

/** By the processor time of this process, which other load hardly moves. */
function timed(work) {
  return async () => {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    return { milliseconds: (user + system) / 1000 };
  };
}

/** The peer: the same entries from one async function to another, through a Web Stream. */
async function throughStream() {
  const { readable, writable } = new TransformStream({}, undefined, { highWaterMark: 1000 });
  const [writer, reader] = [writable.getWriter(), readable.getReader()];
  const entry = new Uint8Array(80);
  const send = async () => {
    for (let count = 0; count < ENTRIES; count++) await writer.write(entry.slice());
  };
  const receive = async () => {
    for (let count = 0; count < ENTRIES; count++) entry.set((await reader.read()).value);
  };
  await Promise.all([send(), receive()]);
}

export default async function run() {
  const system = await createSystem({ sources });
  await new DataQueue(system, "Q").create({ maxLength: 80, size: "*MAX2GB" });
  await system.command("CRTDTAARA COUNTER *DEC 9");
  const times = await race(
    {
      queue: timed(() => Promise.all([system.call("RECEIVER"), system.call("SENDER")])),
      stream: timed(throughStream),
      loop: timed(() => system.call("LOOP")),
      commands: timed(() => system.call("COMMANDS")),
    },
    3,
  );
  report("data queue entries a second, between two RPG jobs", (ENTRIES / times.queue) * 1000, {
    unit: "",
    atLeast: 200_000,
  });
  report("the same, against a Web Stream", times.stream / times.queue, {
    detail: `${times.queue.toFixed(0)} ms; stream ${times.stream.toFixed(0)} ms`,
  });
  report("a pass of a CL loop with two CHGVAR", (times.loop / PASSES) * 1e6, { unit: "ns" });
  report("RTVDTAARA or CHGDTAARA from CL", (times.commands / COMMANDS / 2) * 1000, { unit: "µs" });
}
