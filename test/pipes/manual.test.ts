// The worked examples of the BatchPipes Introduction, GA22-7459-00, with jobs of our own.
import { afterEach, describe, expect, test, vi } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { createSubsystem, parseDd } from "../../sdk/pipes/index.ts";
import {
  bytesOf,
  failureOf,
  memoryFile,
  numbered,
  pause,
  reader,
  SMALL,
  SOURCES,
  writer,
} from "./jobs.ts";

afterEach(() => vi.useRealTimers());

async function elapsed(start) {
  const begun = performance.now();
  const running = start().then((reports) => ({ reports, time: performance.now() - begun }));
  await vi.runAllTimersAsync();
  return running;
}

test("one writer and one reader of 80-byte records overlap, and give what the serial run gives", async () => {
  const system = await createSystem({ sources: SOURCES });
  const [between, serial, piped] = [memoryFile(), memoryFile(), memoryFile()];
  await system.call("MAKE", { count: 50_000 }, { files: { OUT: between } });
  await system.call("RELAY", {}, { files: { IN: between.bytes(), OUT: serial } });

  const subsystem = createSubsystem({ system, pipes: { "ACCTRD.TEMP": { blksize: 32_000 } } });
  const seen = [];
  const watch = (record) => {
    if (seen.length === 0 || record[8] === 0xf0) seen.push(subsystem.status().pipes[0]);
    return record;
  };
  const dd = "//SYSUT2 DD DSN=ACCTRD.TEMP, SUBSYS=BP01,  \n//          LRECL=80, RECFM=FB";
  await subsystem.run([
    { program: "MAKE", params: { count: 50_000 }, files: { OUT: dd } },
    {
      program: "RELAY",
      files: { IN: { pipe: "ACCTRD.TEMP", fitting: [watch] }, OUT: { file: piped } },
    },
  ]);
  expect(seen[0]).toMatchObject({ recfm: "FB", lrecl: 80, writers: ["MAKE"], readers: ["RELAY"] });
  expect(Math.max(...seen.map(({ blocks }) => blocks))).toBeLessThanOrEqual(4);
  expect(piped.bytes().length).toBe(4_000_000);
  expect(piped.bytes().equals(serial.bytes())).toBe(true);
  expect(subsystem.status().pipes).toEqual([]);
});

describe("a chain of jobs of 8, 6 and 8 hours", () => {
  // 100 records; an hour is 1,000 ms.
  const middle = (IN, OUT) => ({
    name: "B",
    files: { IN, OUT },
    async run(job) {
      const slow = new TransformStream({
        transform: (record, next) => pause(60).then(() => next.enqueue(record)),
      });
      await (await job.openReader("IN")).pipeThrough(slow).pipeTo(await job.openWriter("OUT"));
    },
  });
  const pipes = { P: SMALL, Q: SMALL };

  test("takes 22 in turn, and 8 to 9 when piped", async () => {
    vi.useFakeTimers();
    const [subsystem, first, second, got] = [
      createSubsystem({ pipes }),
      memoryFile(),
      memoryFile(),
      [],
    ];
    const inTurn = await elapsed(async () => {
      await subsystem.run([writer("A", { file: first, lrecl: 8 }, numbered(100), 80)]);
      await subsystem.run([middle({ file: first.bytes(), lrecl: 8 }, { file: second, lrecl: 8 })]);
      await subsystem.run([reader("C", { file: second.bytes(), lrecl: 8 }, [], 80)]);
    });
    const piped = await elapsed(() =>
      subsystem.run([
        writer("A", "P", numbered(100), 80),
        middle("P", "Q"),
        reader("C", "Q", got, 80),
      ]),
    );
    expect(inTurn.time).toBe(22_000);
    // The slowest job's time, and that of one record in each of the others.
    expect(piped.time).toBe(8000 + 60 + 80);
    expect(got).toEqual(numbered(100));
  });

  test("waits when its last job stalls, and ends when that job ends", async () => {
    vi.useFakeTimers();
    const subsystem = createSubsystem({ pipes });
    const stall = async (job) => {
      await (await job.openReader("IN")).getReader().read();
      await pause(60_000);
      throw new Error("timed out");
    };
    const ended = failureOf(
      subsystem.run([
        writer("A", "P", numbered(100), 80),
        middle("P", "Q"),
        { name: "C", files: { IN: "Q" }, run: stall },
      ]),
    );
    await vi.advanceTimersByTimeAsync(30_000);
    const waits = subsystem
      .status()
      .waits.map(({ job, pipe, reason, milliseconds }) => [
        job,
        pipe,
        reason,
        milliseconds > 28_000,
      ]);
    expect(waits).toEqual([
      ["A", "P", "room", true],
      ["B", "Q", "room", true],
    ]);
    await vi.runAllTimersAsync();
    expect(await ended).toMatchObject({ job: "C", message: "the job C failed: timed out" });
    expect(subsystem.status()).toMatchObject({ jobs: [], pipes: [], waits: [] });
  });
});

test("a writer twice as fast as its reader waits half the time, and a second reader halves the run", async () => {
  vi.useFakeTimers();
  const subsystem = createSubsystem({ pipes: { P: SMALL } });
  const [first, second, records] = [[], [], numbered(200)];
  const one = await elapsed(() =>
    subsystem.run([writer("W", "P", records, 10), reader("R", "P", [], 20)]),
  );
  const two = await elapsed(() =>
    subsystem.run([
      writer("W", "P", records, 10),
      reader("R1", "P", first, 20),
      reader("R2", "P", second, 20),
    ]),
  );
  expect([one.time, two.time]).toEqual([10 + 200 * 20, 200 * 10 + 20]);
  expect(one.reports[0].connections[0].waited / one.time).toBeCloseTo(0.5, 1);
  expect([first.length, second.length]).toEqual([100, 100]);
  expect([...first, ...second].sort()).toEqual(records);
});

describe("two readers that both need every record", () => {
  const records = numbered(50);
  async function outcome(jobsFor) {
    const subsystem = createSubsystem({ pipes: { P: SMALL } });
    const [first, second, copy] = [[], [], memoryFile()];
    let jobs = 0;
    const watch = (record) => {
      jobs = Math.max(jobs, subsystem.status().jobs.length);
      return record;
    };
    await subsystem.run([
      ...jobsFor([watch, { duplicate: "R" }, { harden: copy }]),
      reader("R1", "Q", first),
      reader("R2", "R", second),
    ]);
    expect([first, second, copy.state]).toEqual([records, records, "complete"]);
    expect(copy.bytes().equals(bytesOf(records))).toBe(true);
    const { pipes, connections } = subsystem.status().totals;
    return [jobs, pipes, connections];
  }

  test("take four jobs, three pipes and six connections with a filter job", async () => {
    const jobsFor = (fitting) => [
      writer("W", "P", records),
      { name: "FILTER", files: { IN: "P", OUT: { pipe: "Q", fitting } } },
    ];
    expect(await outcome(jobsFor)).toEqual([4, 3, 6]);
  });

  test("take three, two and four with a fitting", async () => {
    expect(
      await outcome((fitting) => [writer("W", { pipe: "Q", lrecl: 8, fitting }, records)]),
    ).toEqual([3, 2, 4]);
  });
});

test("a fitting on a plain file passes only the records that match", async () => {
  const system = await createSystem({ sources: SOURCES });
  const data = memoryFile();
  await system.call("MAKE", { count: 100 }, { files: { OUT: data } });
  const IN = { file: data.bytes(), fitting: [{ select: { at: 10, length: 4, value: "ODD" } }] };
  const [{ result }] = await createSubsystem({ system }).run([{ program: "TOTAL", files: { IN } }]);
  expect(result.output).toEqual([`50 ${50 * 50}`]);
});

test("SUBSYS makes a data set a pipe, and UNIT, VOL and DISP are then ignored", () => {
  const start = "//DD1 DD DSN=DW.ACCT.DATA,DISP=SHR,UNIT=TAPE,VOL=SER=TAPE01,\n";
  const end = "// LRECL=1354,BLKSIZE=32760,RECFM=VB";
  expect(parseDd(`${start}// SUBSYS=BP02,\n${end}`)).toEqual({
    name: "DD1",
    definition: {
      pipe: "DW.ACCT.DATA",
      subsystem: "BP02",
      recfm: "VB",
      lrecl: 1354,
      blksize: 32760,
    },
    ignored: ["DISP", "UNIT", "VOL"],
  });
  expect(parseDd(start + end).definition).toBeUndefined();
});

describe("the operator's commands", () => {
  const start = (got) => {
    const subsystem = createSubsystem({ pipes: { P: SMALL } });
    return [
      subsystem,
      failureOf(subsystem.run([writer("W", "P", numbered(20), 1), reader("R", "P", got)])),
    ];
  };

  test("STOP lets the jobs finish, and admits no more", async () => {
    const got = [];
    const [subsystem, failure] = start(got);
    const stopped = subsystem.stop();
    expect(subsystem.status().state).toBe("stopping");
    await expect(subsystem.submit(reader("LATE", "P"))).rejects.toMatchObject({ code: "CLOSED" });
    await stopped;
    expect([await failure, got, subsystem.status().state]).toEqual([
      undefined,
      numbered(20),
      "stopped",
    ]);
  });

  test("CANCEL ends them", async () => {
    const got = [];
    const [subsystem, failure] = start(got);
    await subsystem.cancel();
    expect(await failure).toMatchObject({
      code: "ABORTED",
      message: "the subsystem BP01 was cancelled",
    });
    expect(got).toEqual([]);
  });
});

describe("scheduling", () => {
  const waitsOf = (subsystem) =>
    subsystem.status().waits.map(({ job, reason }) => `${job} ${reason}`);

  test("no connection is made until the stated writers and readers have opened", async () => {
    const [subsystem, got] = [createSubsystem({ pipes: { P: { ...SMALL, writers: 2 } } }), []];
    const early = [
      subsystem.submit(writer("W1", "P", numbered(1, "A"))),
      subsystem.submit(reader("R", "P", got)),
    ];
    await pause(5);
    expect(waitsOf(subsystem)).toEqual(["W1 open", "R open"]);
    await Promise.all([...early, subsystem.submit(writer("W2", "P", numbered(1, "B")))]);
    expect(got.sort()).toEqual(["A0000000", "B0000000"]);
  });

  test.each([
    [true, ["W close"]],
    [false, []],
  ])("with closeTogether %s, the waits are %j", async (closeTogether, waits) => {
    vi.useFakeTimers();
    const subsystem = createSubsystem({ pipes: { P: { ...SMALL, closeTogether } } });
    const running = subsystem.run([writer("W", "P", numbered(1)), reader("R", "P", [], 1000)]);
    await vi.advanceTimersByTimeAsync(500);
    expect(waitsOf(subsystem)).toEqual(waits);
    await vi.runAllTimersAsync();
    await running;
  });

  test("with openNow, a writer runs until the pipe is full, and a reader waits for data", async () => {
    const [subsystem, first, second] = [createSubsystem({ pipes: { P: SMALL, Q: SMALL } }), [], []];
    const early = [
      subsystem.submit(writer("W", { pipe: "P", openNow: true }, numbered(5))),
      subsystem.submit(reader("R", { pipe: "Q", openNow: true }, second)),
    ];
    await pause(5);
    expect(waitsOf(subsystem)).toEqual(["W room", "R data"]);
    expect(subsystem.status({ job: "w" }).pipes).toMatchObject([
      { name: "P", blocks: 2, readers: [] },
    ]);
    expect(subsystem.status({ pipe: "q" }).jobs).toMatchObject([{ name: "R" }]);
    await Promise.all([
      ...early,
      subsystem.run([reader("R2", "P", first), writer("W2", "Q", numbered(3))]),
    ]);
    expect([first, second]).toEqual([numbered(5), numbered(3)]);
  });
});

test.each("F FB FA FBA FM FBM V VB VA VBA VM VBM".split(" "))(
  "records of RECFM=%s pass unchanged",
  async (recfm) => {
    const isFixed = recfm.startsWith("F");
    const records = Array.from({ length: 256 }, (_, byte) =>
      new Uint8Array(isFixed ? 10 : byte % 7).fill(byte),
    );
    const [got, file] = [[], { pipe: "P", recfm, lrecl: 10, blksize: 40 }];
    const [, { connections }] = await createSubsystem().run([
      {
        files: { OUT: file },
        run: async (job) => ReadableStream.from(records).pipeTo(await job.openWriter("OUT")),
      },
      {
        files: { IN: file },
        run: async (job) =>
          (await job.openReader("IN")).pipeTo(
            new WritableStream({ write: (record) => void got.push(record) }),
          ),
      },
    ]);
    expect(got).toEqual(records);
    const bytes = records.reduce((sum, { length }) => sum + length + (isFixed ? 0 : 4), 0);
    expect(connections[0]).toMatchObject({ records: 256, bytes });
    if (!recfm.includes("B")) expect(connections[0].requests).toBe(256);
    else if (isFixed) expect(connections[0].requests).toBe(64);
  },
);

test("125 pipes and 250 connections run, and one more of either is refused", async () => {
  const [subsystem, got] = [createSubsystem(), []];
  const pair = (number) => [
    writer(`W${number}`, { pipe: `P${number}`, ...{ lrecl: 8, blksize: 80 } }, numbered(1)),
    reader(`R${number}`, `P${number}`, got),
  ];
  const running = subsystem.run(Array.from({ length: 125 }, (_, number) => pair(number)).flat());
  const refusals = [reader("X", "MORE"), reader("Y", "P0")].map((job) =>
    failureOf(subsystem.submit(job)),
  );
  expect((await Promise.all(refusals)).map(({ message }) => message)).toEqual([
    "the subsystem BP01 takes 125 pipes at once, and this would make 126",
    "the subsystem BP01 takes 250 connections at once, and this would make 251",
  ]);
  await running;
  expect(got).toHaveLength(125);
});
