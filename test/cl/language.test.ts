// Expected values are from IBM's pages on CHGVAR, DCL, CALL, CALLPRC, MONMSG and DOFOR.
import { describe, expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { check, program } from "../rpg/run.ts";
import { clProgram, shown } from "./run.ts";

describe("variables", () => {
  test("default lengths and initial values", async () => {
    const body = `DCL &C *CHAR
      DCL &D *DEC
      DCL &L *LGL
      DCL &I *INT
      DCL &V *CHAR VALUE('It''s')
      DCL &N *DEC VALUE(-1.50)
      DCL &H *CHAR 2 X'C1C2'
      DCL VAR(&U) TYPE(*UINT) LEN(8) VALUE(18446744073709551615)
      SHOW ((%SIZE(&C)) &D &L &I (%LEN(&V)) &V &N &H &U)`;
    expect(await shown(body)).toEqual([
      "32.00000",
      "0.00000",
      false,
      0,
      "4.00000",
      "It's",
      "-1.50",
      "AB",
      2n ** 64n - 1n,
    ]);
  });

  test.each([
    ["23.00", "0023.00"],
    ["-3.9", "-003.90"],
    ["-123.67", "-123.67"],
    ["0", "0000.00"],
  ])("the decimal %s becomes the text %s", async (number, text) => {
    expect(
      await shown(`DCL &B *DEC (5 2) ${number}\nDCL &A *CHAR 7\nCHGVAR &A &B\nSHOW &A`),
    ).toEqual([text]);
  });

  test.each([
    ["+123.1", "5 2", "123.10"],
    ["+123.00", "5 0", "123"],
    ["-123", "5 2", "-123.00"],
    ["1,239", "5 2", "1.23"],
  ])("the text %s becomes a decimal (%s)", async (text, length, number) => {
    expect(
      await shown(`DCL &A *CHAR 10 '${text}'\nDCL &B *DEC (${length})\nCHGVAR &B &A\nSHOW &B`),
    ).toEqual([number]);
  });

  test.each([
    ["CHGVAR &N 'x1'", "CPF0818"],
    ["CHGVAR &C 1234", "CPF0819"],
    ["CHGVAR &N 1000", "MCH1210"],
    ["CHGVAR &N (1 / &N)", "MCH1211"],
    ["CHGVAR &C %SST(&C &N 1)", "MCH0603"],
    ["CHGVAR %SST(&C 1 &N) 'x'", "MCH0603"],
    ["CALL NOWHERE", "CPF0001"],
  ])("%s raises %s", async (command, code) => {
    await expect(shown(`DCL &N *DEC 3\nDCL &C *CHAR 3\n${command}`)).rejects.toMatchObject({
      code,
    });
  });

  test("defined and based variables, and pointers", async () => {
    const body = `DCL &LIB *CHAR 10 STG(*DEFINED) DEFVAR(&OBJ 11)
      DCL &OBJ *CHAR 20 'FILE      QGPL'
      DCL &P *PTR ADDRESS(&OBJ 1)
      DCL &Q *PTR
      DCL &TWO *CHAR 2 STG(*BASED) BASPTR(&P)
      SHOW (&LIB &TWO)
      CHGVAR %OFS(&P) (%OFS(&P) + 9)
      CHGVAR &TWO 'xy'
      IF (&Q *EQ *NULL *AND &P *NE *NULL) (SHOW &LIB)
      CHGVAR &Q %ADDR(&LIB)
      IF (&Q = &P) (SHOW 'same')`;
    expect(await shown(body)).toEqual(["QGPL", "IL", "xyPL", "same"]);
  });
});

describe("expressions", () => {
  test.each([
    ["(&A *CAT &B)", "ab     cd"],
    ["(&A *TCAT &B)", "ab cd"],
    ["(&A |> 'x' !! Yes)", "ab xYES"],
    ["(%TRIM(&B) || %UPPER(&A))", "cdAB"],
    ["%SST(&B &N &N)", "cd"],
    ["%TRIML('00120' '0')", "120"],
    ["%CHAR(-0.50)", "-.50"],
    ["%CHAR((1+&N*3-(&N -1)))", "6"],
    ["%CHAR(%DEC('12.345' 5 2))", "12.34"],
    ["%CHAR(%SCAN('d' &B))", "3"],
    ["%CHAR(%SCAN('c' &B 3))", "0"],
    ["%CHAR(%CHECK(' c' &B))", "3"],
    ["%CHAR(%CHECKR(' ' &A))", "2"],
    ["%CHAR(%BIN(&A 1 2))", String(0x8182 - 0x10000)],
    ["(&N *GT 1 & *NOT (&A = 'x') | '0')", "1"],
    ["('a' *LT 'A' *AND 'Z' < '0')", "1"],
    ["%SWITCH(0XXXXXX1)", "0"],
    ["ORD*", "ORD*"],
  ])("%s is %s", async (expression, value) => {
    const body = `DCL &A *CHAR 6 'ab'\nDCL &B *CHAR 4 ' cd'\nDCL &N *INT 2 2\nDCL &R *CHAR 20
      CHGVAR &R ${expression}\nSHOW &R`;
    expect(await shown(body)).toEqual([value]);
  });

  test("%SST and %BIN as targets, and the local data area", async () => {
    const body = `DCL &A *CHAR 8 'abcdefgh'
      CHGVAR %SST(&A 2 3) 7
      CHGVAR %BIN(&A 7 2) -15934
      CHGVAR %SST(*LDA 1020 5) &A
      SHOW (&A %SST(*LDA 1021 4))`;
    expect(await shown(body)).toEqual(["a007efAB", "007e"]);
  });
});

describe("control", () => {
  test("loops, SELECT and GOTO", async () => {
    const body = `DCL &I *INT
      DCL &J *INT
      OUTER: DOFOR &I 9 1 BY(-2)
        DOUNTIL (&J *GT 0)
          CHGVAR &J (&J + 1)
          SELECT
            WHEN (&I = 7) (ITERATE OUTER)
            WHEN (&I = 3) THEN(LEAVE OUTER)
            OTHERWISE DO
              SHOW &I
            ENDDO
          ENDSELECT
        ENDDO
      ENDDO
      AGAIN:CHGVAR &J (&J * 2)
      IF (&J < 100) GOTO AGAIN
      ELSE (IF (&J = 0) (SHOW 'no'))
      ELSE (SHOW &J)`;
    expect(await shown(body)).toEqual([9, 5, 128]);
  });

  test("subroutines call themselves, up to SUBRSTACK", async () => {
    const body = (depth) => `DCL &N *INT
      DCL &R *INT
      CALLSUBR DOWN RTNVAL(&R)
      SHOW &R
      SUBR DOWN
        CHGVAR &N (&N + 1)
        IF (&N = ${depth}) (RTNSUBR RTNVAL(1))
        CALLSUBR DOWN RTNVAL(&R)
        CHGVAR &R (&R + 1)
      ENDSUBR RTNVAL(&R)`;
    expect(await shown(body(99))).toEqual([99]);
    await expect(shown(body(100))).rejects.toMatchObject({ code: "CPF0822" });
  });

  test("an endless loop can be cancelled", async () => {
    const system = await createSystem({ sources: { "spin.clp": "TOP: GOTO TOP" } });
    await expect(
      system.call("SPIN", [], { signal: AbortSignal.timeout(20) }),
    ).rejects.toMatchObject({ code: "ABORTED" });
  });
});

describe("MONMSG", () => {
  test("a command's own monitors come first, in order, and then the procedure's", async () => {
    const body = `MONMSG CPF2100 EXEC(GOTO FAILED)
      ADDLIBLE QGPL
      MONMSG CPF2110 EXEC(SHOW 'missing')
      MONMSG CPF2103 CMPDTA(OTHER) EXEC(SHOW 'other')
      MONMSG (CPF9801 CPF2103) CMPDTA(QG) EXEC(DO)
        ADDLIBLE NOWHERE
        MONMSG CPF0000
        SHOW 'there'
      ENDDO
      MONMSG CPF0000 EXEC(SHOW 'any')
      ADDLIBLE NOWHERE
      SHOW 'not reached'
      FAILED: SHOW 'failed'`;
    expect(await shown(body)).toEqual(["there", "failed"]);
  });

  test("an ignored message goes on at the next command, and makes a condition false", async () => {
    const body = `DCL &N *DEC 3
      MONMSG MCH1211
      CHGVAR &N (1 / &N)
      IF (1 / &N = 1) (SHOW 'true')
      ELSE (SHOW 'false')`;
    expect(await shown(body)).toEqual(["false"]);
  });

  test("CPF0000 takes a machine error as its function check", async () => {
    expect(
      await shown("DCL &N *DEC 3\nCHGVAR &N (1 / &N)\nMONMSG CPF0000 *N (SHOW 'caught')"),
    ).toEqual(["caught"]);
  });

  test("a command that we lack compiles, and can be monitored", async () => {
    expect(await shown("VRYCFG X *DEV *ON\nMONMSG CPF0001 EXEC(SHOW 'lacking')")).toEqual([
      "lacking",
    ]);
    await expect(shown("VRYCFG X *DEV *ON")).rejects.toThrow(
      /VRYCFG was not found .* or is not supported/,
    );
  });
});

describe("calls", () => {
  const callee = program(`dcl-pi *n; text char(32); number packed(15:5); shared char(3); end-pi;
    shared = %char(%len(%trimr(text)) + %int(number));
    text = 'changed';`);

  test("constants are 32 characters or packed (15 5), and variables are shared", async () => {
    const body = `DCL &S *CHAR 3\nDCL &P *CHAR 10 CALLEE\nCALL *LIBL/&P ('abc' 12 &S)\nSHOW &S`;
    expect(await shown(body, { sources: { "callee.rpgle": callee } })).toEqual(["15"]);
  });

  test("CALLPRC passes by value and by reference, and takes a result", async () => {
    const module = `**FREE
      ctl-opt nomain;
      dcl-proc area export;
        dcl-pi *n packed(15:5); a packed(15:5) value; b int(10); c char(1) options(*omit); end-pi;
        b += 1;
        return a * b + %int(%addr(c) = *null);
      end-proc;`;
    const body = `DCL &B *INT 4 3\nDCL &R *DEC\nCALLPRC AREA ((1.5 *BYVAL) &B *OMIT) &R\nSHOW (&R &B)`;
    expect(await shown(body, { sources: { "module.rpgle": module } })).toEqual(["7.00000", 4]);
  });

  test("a CL program has parameters by name, and new variables in each call", async () => {
    const source =
      "PGM PARM(&Total)\nDCL &TOTAL *DEC (7 2)\nDCL &N *INT\nCHGVAR &N (&N + 1)\nCHGVAR &TOTAL (&TOTAL + &N)";
    const job = (await createSystem({ sources: { "add.clp": source } })).createJob();
    await job.call("ADD");
    expect((await job.call("ADD", { total: "1.25" })).params).toEqual({ Total: "2.25" });
  });
});

describe("sources", () => {
  test("continuation, comments and INCLUDE", async () => {
    const body = `INCLUDE SRCMBR(NAMES)
/* a comment +
   that goes on */ CHGVAR &A /* here too */ 'one +
         two -
 /* three */'
      SHOW &A`;
    expect(await shown(body, { sources: { "names.clle": "DCL &A *CHAR 30" } })).toEqual([
      "one two  /* three */",
    ]);
  });

  test("a blank line ends a continued command, unless it lies between parentheses", async () => {
    expect(await shown("SHOW ('a' +\n\n 'b') +\n\nONE : TWO:SHOW 'c'")).toEqual(["a", "b", "c"]);
  });

  test("a member cannot include itself", async () => {
    const sources = { "a.clle": "INCLUDE B", "b.clle": "INCLUDE A" };
    expect((await check("INCLUDE A", sources, "test.clle")).diagnostics).toMatchObject([
      { code: "GBR0011" },
    ]);
  });

  test("a long concatenation and a long chain of ELSE IF compile, up to their limits", async () => {
    const joined = (count) =>
      `DCL &T *CHAR 999\nCHGVAR &T (${Array(count).fill("A").join(" *BCAT ")})\nSHOW &T`;
    expect(await shown(joined(500))).toEqual([Array(500).fill("A").join(" ")]);
    await expect(shown(joined(501))).rejects.toThrow("at most 1000 parts");
    const chain = Array.from(
      { length: 299 },
      (_, number) => `IF (298 = ${number}) SHOW '${number}'`,
    );
    expect(await shown(chain.join("\nELSE "))).toEqual(["298"]);
  });

  test.each([
    ["CHGVAR &TOTL 1", "CPD0727", 3, 8],
    ["CHGVAR VAR(&TOTAL) +\n  VALEU(1)", "CPD0043", 4, 3],
    ["CHGVAR &TOTAL", "CPD0071", 3, 1],
    ["CHGVAR &TOTAL (1 + 2", "CPD0013", 3, 15],
    ["CHGVAR &TOTAL 'x", "CPD0014", 3, 15],
    ["MONMSG CPF0000 EXEC(RETURN)", "GBR0042", 3, 21],
    ["DO", "GBR0050", 3, 1],
    ["GOTO NOWHERE", "RNF7030", 3, 6],
  ])("%s is refused with %s", async (command, code, line, column) => {
    const { status, diagnostics } = await check(
      clProgram(`DCL &TOTAL *DEC\n${command}`),
      {},
      "test.clle",
    );
    expect({ status, diagnostics }).toMatchObject({
      status: "error",
      diagnostics: [{ code, line, column }],
    });
  });
});
