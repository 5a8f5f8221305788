import { describe, expect, test } from "vitest";
import { Decimal } from "../../sdk/decimal/index.ts";
import { createSystem, SourceError } from "../../sdk/index.ts";
import { program, run } from "../rpg/run.ts";

describe("parameters", () => {
  const sources = {
    "echo.rpgle": program(`
      dcl-ds item_t qualified template; name varchar(5); sizes uns(3) dim(2); end-ds;
      dcl-pi *n;
        amount packed(31: 2); count int(10); big int(20); note char(6); due date(*eur); paid ind;
        item likeds(item_t); rate float(8); extra zoned(3: 1) options(*nopass);
      end-pi;
      amount *= 2; count = %parms; big -= 1; note = %trim(note) + 'é'; due += %days(1); paid = not paid;
      item.sizes(2) = %len(item.name); rate /= 4;`),
  };

  test("are laid out by the program's interface", async () => {
    const system = await createSystem({ sources });
    const given = {
      AMOUNT: "12345678901234567890.05",
      big: 2n ** 62n,
      note: "a",
      due: "2024-02-28",
      item: { name: "abc" },
      rate: 1,
    };
    expect((await system.call("echo", given)).params).toEqual({
      amount: "24691357802469135780.10",
      count: 8,
      big: 2n ** 62n - 1n,
      note: "aé",
      due: "2024-02-29",
      paid: true,
      item: { name: "abc", sizes: [0, 3] },
      rate: 0.25,
    });
    expect(
      (await system.call("echo", { amount: Decimal.from("-0.25"), extra: 1 })).params,
    ).toMatchObject({ amount: "-0.50", count: 9, extra: "1.0" });
  });

  test.each([
    [{ amount: 19.99 }, "pass it as a string"],
    [{ amount: "1.005" }, "more decimal places"],
    [{ amount: "abc" }, "not a number"],
    [{ count: 2 ** 31 }, "out of its range"],
    [{ note: "too long" }, "length of 8"],
    [{ note: "€" }, "CCSID 37 has no €"],
    [{ due: "2023-02-29" }, "no date"],
    [{ item: { nme: "" } }, "no subfield nme"],
    [{ amuont: "1" }, "did you mean AMOUNT?"],
  ])("%o is refused", async (params, message) => {
    const system = await createSystem({ sources });
    await expect(system.call("ECHO", params)).rejects.toMatchObject({
      code: "BAD_VALUE",
      message: expect.stringContaining(message),
    });
  });
});

test("a job keeps a program's state until it sets *INLR", async () => {
  const source =
    "**FREE\ndcl-pi *n; last ind const; end-pi; dcl-s n int(10); n += 1; dsply %char(n); *inlr = last; return; begsr *inzsr; n = 10; endsr;";
  const job = (await createSystem({ sources: { "keep.rpgle": source } })).createJob();
  const calls = [false, false, true, false].map((last) => job.call("KEEP", { last }));
  expect((await Promise.all(calls)).flatMap(({ output }) => output)).toEqual([
    "11",
    "12",
    "13",
    "11",
  ]);
  await job.end();
  await expect(job.call("KEEP")).rejects.toMatchObject({ code: "JOB_ENDED" });
});

describe("TypeScript functions", () => {
  const prototypes = `
    dcl-pr rate packed(5: 4) extproc('rate'); code char(2) const; n int(10) value; end-pr;
    dcl-pr greet varchar(30) extproc(*dclcase); who pointer value options(*string); end-pr;
    dcl-pr lookup extpgm; key zoned(3: 0); name char(10); end-pr;
    dcl-s key zoned(3: 0) inz(7); dcl-s name char(10);`;

  test("serve as procedures and programs, sync or async", async () => {
    const procedures = {
      rate: ([code, n]) => (code === "DE" ? `0.${n}` : "0"),
      greet: async ([who]) => `hello ${who}`,
    };
    const programs = { LOOKUP: async (args) => void args.splice(1, 1, `#${args[0]}`) };
    const source = program(
      `${prototypes} lookup(key: name); dsply (greet(%trim(name)) + %char(rate('DE': 19)));`,
    );
    expect(await run(source, { procedures, programs })).toEqual(["hello #7.1900"]);
  });

  test("that throw can be monitored, and otherwise give their error as the cause", async () => {
    const cause = new Error("no network");
    const procedures = { greet: () => Promise.reject(cause) };
    const source = program(`${prototypes} callp(e) greet('a'); dsply %char(%status); greet('b');`);
    await expect(run(source, { procedures })).rejects.toMatchObject({
      code: "CPF9898",
      cause,
      output: ["202"],
    });
  });
});

describe("a library of sources", () => {
  const sources = {
    "qrpglesrc/Math.RPGLE": `**FREE
      ctl-opt nomain;
      dcl-s calls int(10) export;
      dcl-proc twice export; dcl-pi *n packed(9: 2); n packed(7: 2) value; end-pi; calls += 1; return n * 2; end-proc;`,
    "other/inner.pgm.rpgle": program("dcl-pi *n; n packed(5: 0); end-pi; n = 100 / n;"),
    "fresh.rpgle": "**FREE\nctl-opt actgrp(*new); dcl-s n int(10); n += 1; dsply %char(n); return;",
  };

  test("binds procedures and data, and calls programs", async () => {
    const source = program(`
      dcl-pr twice packed(9: 2); *n packed(7: 2) value; end-pr;
      dcl-pr inner extpgm; *n packed(5: 0); end-pr;
      dcl-pr any extpgm(target) end-pr;
      dcl-s calls int(10) import; dcl-s n packed(5: 0); dcl-s target char(21) inz('*LIBL/FRESH');
      dsply (%char(twice(twice(1.25))) + ' ' + %char(calls));
      callp(e) inner(n); dsply %char(%status);
      n = 4; inner(n); dsply %char(n);
      any(); any();
      target = 'NOWHERE'; callp(e) any(); dsply %char(%status);
      target = 'TEST'; callp(e) any(); dsply %char(%status);`);
    expect(await run(source, { sources })).toEqual(["5.00 2", "202", "25", "1", "1", "211", "211"]);
  });

  test("lets the embedder call an exported procedure", async () => {
    expect((await (await createSystem({ sources })).call("twice", ["1.05"])).result).toBe("2.10");
  });

  test("names an import that nothing exports, at its call", async () => {
    const error = await run(program("dcl-pr missing end-pr;\nmissing();"), { sources }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(SourceError);
    expect(error.diagnostics).toMatchObject([
      { code: "CPD5D02", line: 3, message: expect.stringContaining("MISSING") },
    ]);
  });
});

describe("program-described files", () => {
  const copy = program(`
    dcl-f source disk(3); dcl-f target disk(3) usage(*output); dcl-ds r len(3) end-ds;
    read source r; dow not %eof; write target r; read source r; enddo;`);
  const data = Uint8Array.from({ length: 600_000 }, (_, index) => index % 251);

  function streamOf(bytes, size) {
    let at = 0;
    const pull = (controller) => {
      if (at >= bytes.length) return controller.close();
      at += size;
      return controller.enqueue(bytes.subarray(at - size, at));
    };
    return new ReadableStream({ pull });
  }

  test.each([
    ["bytes", () => data],
    ["a Blob", () => new Blob([data])],
    ["a stream that cuts records", () => streamOf(data, 1000)],
  ])("are copied whole from %s", async (_, source) => {
    const chunks = [];
    await run(copy, {
      files: {
        source: source(),
        TARGET: new WritableStream({ write: (chunk) => void chunks.push(chunk) }),
      },
    });
    expect(Buffer.concat(chunks).equals(data)).toBe(true);
  });

  test.each([data.subarray(0, 7), streamOf(data.subarray(0, 7), 2)])(
    "refuse data that ends inside a record",
    async (source) => {
      const call = run(copy, { files: { source, target: new WritableStream() } });
      await expect(call).rejects.toThrow(
        "has 7 bytes, which is no multiple of its record length, 3",
      );
    },
  );

  test("give IBM's statuses for misuse", async () => {
    const source = program(`
      dcl-f f disk(1) usropn; dcl-f g disk(1) usropn; dcl-ds r len(1) end-ds;
      read(e) f r; dsply %char(%status(f));
      open f; open(e) f; dsply (%char(%status) + %open(f));
      read f r; read f r; close f; open f; read f r; dsply (r + %eof(f));
      open(e) g; dsply %char(%status);`);
    expect(await run(source, { files: { f: Uint8Array.of(0xc1) } })).toEqual([
      "1211",
      "12151",
      "A0",
      "1217",
    ]);
  });
});
