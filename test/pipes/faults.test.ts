// No record is lost, doubled or split, and no failure passes for an end of file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../../sdk/ccsid/index.ts";
import { createSubsystem, parseDd } from "../../sdk/pipes/index.ts";
import { failureOf, memoryFile, numbered, pause, reader, SMALL, writer } from "./jobs.ts";

const pipes = { P: SMALL, Q: SMALL };

const failing = (file) => ({
  name: "W",
  files: { OUT: file },
  async run(job) {
    await (await job.openWriter("OUT")).getWriter().write(encode("00000000", 37));
    throw new Error("bad input");
  },
});

const leaving = (name, file, most, got = []) => ({
  name,
  files: { IN: file },
  async run(job) {
    let count = 0;
    for await (const record of await job.openReader("IN")) {
      got.push(decode(record, 37));
      if (++count === most) break;
    }
  },
});

test("any writers and readers share out every record once, in each writer's order", async () => {
  const shape = fc.record({
    counts: fc.array(fc.nat(40), { minLength: 1, maxLength: 4 }),
    leavers: fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 2 }),
    stayers: fc.integer({ min: 1, max: 3 }),
    recfm: fc.constantFrom("F", "FB", "VB"),
    blksize: fc.integer({ min: 12, max: 100 }),
    depth: fc.integer({ min: 1, max: 4 }),
  });
  const holds = async ({ counts, leavers, stayers, ...options }) => {
    const written = counts.map((count, index) => numbered(count, "ABCD"[index]));
    const shares = [...Array(leavers.length + stayers)].map(() => []);
    await createSubsystem({
      pipes: { P: { ...options, lrecl: options.recfm === "VB" ? 12 : 8 } },
    }).run([
      ...written.map((records, index) => writer(`W${index}`, "P", records)),
      ...shares.map((got, index) => leaving(`R${index}`, "P", leavers[index], got)),
    ]);
    expect(shares.flat().sort()).toEqual(written.flat());
    // What a reader leaves behind comes after what the others have taken meanwhile.
    for (const got of leavers.length === 0 ? shares : [])
      for (const records of written) {
        const own = got.filter((record) => records.includes(record));
        expect(own).toEqual(own.toSorted());
      }
  };
  await fc.assert(fc.asyncProperty(shape, holds), { seed: 12, numRuns: 200 });
});

test("the shares of two readers can be merged one after the other", async () => {
  const got = [];
  const merge = async (job) => {
    for (const stream of await Promise.all([job.openReader("Q"), job.openReader("R")]))
      for await (const record of stream) got.push(decode(record, 37));
  };
  await createSubsystem({ pipes: { ...pipes, R: SMALL } }).run([
    writer("W", "P", numbered(30)),
    ...["Q", "R"].map((OUT) => ({ files: { IN: "P", OUT } })),
    { files: { Q: "Q", R: "R" }, run: merge },
  ]);
  expect(got.sort()).toEqual(numbered(30));
});

test("a failed writer is an error for its reader, even one that handles it", async () => {
  const [subsystem, copy] = [createSubsystem({ pipes }), memoryFile()];
  let seen = new Error();
  const careless = reader("R", "P");
  const [, read] = await Promise.all([
    failureOf(subsystem.submit(failing({ pipe: "P", fitting: [{ harden: copy }] }))),
    failureOf(
      subsystem.submit({
        ...careless,
        run: async (job) => {
          seen = await failureOf(careless.run(job));
        },
      }),
    ),
  ]);
  expect(seen.message).toBe("the pipe P is broken, since the job W failed: bad input");
  expect([read.code, copy.state]).toEqual(["PIPE_BROKEN", "given up"]);
});

test("the result names the first cause, and no file of the pipeline is completed", async () => {
  const [early, last] = [memoryFile(), memoryFile()];
  const error = await failureOf(
    createSubsystem({ pipes }).run([
      writer("DONE", { file: early, lrecl: 8 }, []),
      { name: "LAST", files: { IN: "Q", OUT: { file: last } } },
      { name: "MIDDLE", files: { IN: "P", OUT: "Q" } },
      {
        ...failing("P"),
        run: async (job) => {
          await job.openWriter("OUT");
          await pause(10);
          throw new Error("bad input");
        },
      },
    ]),
  );
  expect(error).toMatchObject({ job: "W", code: "JOB_FAILED", cause: { message: "bad input" } });
  expect([early.state, last.state]).toEqual(["given up", "given up"]);
});

test("a writer that ends without closing has failed", async () => {
  const jobs = [
    { name: "W", files: { OUT: "P" }, run: (job) => job.openWriter("OUT") },
    reader("R", "P"),
  ];
  await expect(createSubsystem({ pipes }).run(jobs)).rejects.toMatchObject({
    job: "W",
    code: "NOT_CLOSED",
  });
});

test.each([3, 50])(
  "a last reader that leaves %i records early is an error, unless they may be discarded",
  async (count) => {
    const run = (options) =>
      createSubsystem({ pipes: { P: options } }).run([
        writer("W", "P", numbered(count)),
        leaving("R", "P", 1),
      ]);
    for (const options of [SMALL, { lrecl: 8 }]) {
      await expect(run(options)).rejects.toMatchObject({ job: "R", code: "PIPE_UNREAD" });
      expect((await run({ ...options, discard: true }))[1].connections[0].records).toBe(1);
    }
  },
);

test("jobs that wait for each other are reported", async () => {
  const relay = (name, IN, OUT) => ({ name, files: { IN, OUT } });
  const error = await failureOf(
    createSubsystem({ pipes }).run([
      relay("A", "P", "Q"),
      relay("B", "Q", "P"),
      reader("C", "TYPO"),
    ]),
  );
  expect([error.code, ...error.message.split("\n")]).toEqual([
    "DEADLOCK",
    "these jobs would wait for ever:",
    "  A waits for partners, to read P; it depends on B",
    "  B waits for partners, to read Q; it depends on A",
    "  C waits for partners, to read TYPO; no other job uses it",
  ]);
});

test("a signal and a wait limit release every waiter, and an alert comes first", async () => {
  const alerts = [];
  const subsystem = createSubsystem({
    waitLimit: 30,
    alertAfter: 5,
    onAlert: (wait) => alerts.push(wait),
  });
  await expect(subsystem.submit(reader("R", "P"))).rejects.toMatchObject({ code: "PIPE_TIMEOUT" });
  expect(alerts).toMatchObject([{ job: "R", pipe: "P", reason: "open" }]);
  const cancelled = createSubsystem().submit(reader("R", "P"), { signal: AbortSignal.timeout(5) });
  await expect(cancelled).rejects.toMatchObject({ code: "ABORTED" });
});

test("a copy of an endless file can be cancelled, and leaves no output open", async () => {
  function* read() {
    for (;;) yield new Uint8Array(1 << 20);
  }
  const [out, late] = [memoryFile(), memoryFile()];
  const copy = (file) => ({ files: { IN: { file: { read }, lrecl: 1024 }, OUT: { file } } });
  const subsystem = createSubsystem();
  const cancelled = subsystem.run([copy(out)], { signal: AbortSignal.timeout(1) });
  await expect(cancelled).rejects.toMatchObject({ code: "ABORTED" });
  await failureOf(
    subsystem.run([{ run: () => Promise.reject(new Error()), files: {} }, copy(late)]),
  );
  await pause(5);
  expect([out.state, late.state]).toEqual(["given up", expect.stringMatching(/new|given up/)]);
});

test("a pipe that is held open takes writers in turn until its end is declared", async () => {
  const [subsystem, got] = [createSubsystem({ pipes: { P: { ...SMALL, holdOpen: true } } }), []];
  const reading = subsystem.run([reader("R", "P", got)]);
  for (const prefix of "AB") await subsystem.submit(writer("W", "P", numbered(1, prefix)));
  await pause(5);
  expect(subsystem.status().waits).toMatchObject([{ job: "R", reason: "data" }]);
  subsystem.endOfFile("p");
  await reading;
  expect(got).toEqual(["A0000000", "B0000000"]);
});

test.each([
  [
    "PIPE_MISMATCH",
    /RECFM=F,LRECL=8, but the job R has RECFM=F,LRECL=9/,
    "P",
    { pipe: "P", lrecl: 9 },
  ],
  ["PIPE_MISMATCH", /has RECFM=FA,LRECL=8/, "P", { pipe: "P", recfm: "FA" }],
  [
    "RECORD_LENGTH",
    /record 1 for the file OUT has 8 bytes/,
    { pipe: "X", recfm: "VB", lrecl: 11 },
    "X",
  ],
  ["RECORD_LENGTH", /does not fit RECFM=FB,LRECL=4/, { pipe: "X", lrecl: 4 }, "X"],
  ["UNSUPPORTED", /no spanned records/, { pipe: "X", recfm: "VBS" }, "X"],
  ["UNSUPPORTED", /no undefined records/, { pipe: "X", recfm: "U" }, "X"],
  ["BAD_ARGUMENT", /needs an lrecl/, "X", "X"],
  ["BAD_ARGUMENT", /lrcl is not known/, { pipe: "X", lrcl: 8 }, "X"],
  ["BAD_ARGUMENT", /names the subsystem BP02/, "//A DD DSN=P,SUBSYS=BP02", "P"],
  [
    "BAD_ARGUMENT",
    /fitting.0.select.value is missing/,
    { pipe: "P", fitting: [{ select: { at: 1, length: 1 } }] },
    "P",
  ],
])("%s: %s", async (code, message, OUT, IN) => {
  const error = await failureOf(
    createSubsystem({ pipes }).run([writer("W", OUT, numbered(1)), reader("R", IN)]),
  );
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

test("a DD statement may have DCB, comments, sequence numbers and any line ends", () => {
  const cards = [
    "//in dd dsname=a.b,subsys=bp01,   the pipe",
    "//* a note",
    "//  DCB=(RECFM=FBA,LRECL=133,BLKSIZE=0),DISP=(NEW,PASS)",
  ];
  const text = cards.map((card, index) => `${card.padEnd(72)}0000${index}000\r\n`).join("");
  expect(parseDd(text).definition).toEqual({
    pipe: "A.B",
    subsystem: "BP01",
    recfm: "FBA",
    lrecl: 133,
  });
});

test.each([
  ["//A EXEC PGM=X", /must start with/],
  ["//A DD DSN=X,", /no line continues it/],
  ["//A DD DSN=X\n// SUBSYS=BP01", /ends with a comma/],
  ["//A DD SUBSYS=BP01", /no DSN/],
  ["//A DD DSN=X,SUBSYS=BP01,LRCL=80", /'LRCL'/],
  ["//A DD DSN=X,SUBSYS=(BP01,OPENNOW)", /subparameters of SUBSYS/],
])("the DD statement %j is refused", (text, message) => {
  expect(() => parseDd(text)).toThrow(message);
});
