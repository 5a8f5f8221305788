// Several records, windows and files on one display, and the faces' side of it.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { ScreenDriver } from "../../sdk/system/screens/index.ts";
import { dds } from "./dds.ts";
import { start } from "./start.ts";

const THREE = `R TOP
  A 3 B 1 2
  R MIDDLE OVERLAY
  ?01 PROTECT
  ?02 ERASE(TOP)
  B 3 B 2 2
  3 2 'middle'
  R LOW OVERLAY
  3 20 'low'`;

test("OVERLAY keeps the records that it does not overlap", async () => {
  const { user } = await start(
    THREE,
    "a = 'top'; write top; exfmt middle; exfmt low; exfmt top; *in02 = *on; exfmt middle;",
  );
  const texts = [];
  for (let count = 0; count < 4; count++) {
    texts.push(user.text.replace(/\s+/g, " "));
    await user.press("Enter");
  }
  expect(texts).toEqual([" top middle", " top low", " top", " middle"]);
});

test("a second record is read without waiting, unless PROTECT has closed it", async () => {
  const { user, seen } = await start(
    THREE,
    "write top; exfmt middle; read top; dsply (a + b); *in01 = *on; exfmt middle;",
  );
  await user.type("onetwo");
  await user.press("Enter");
  expect([seen, user.screen.fields.map(({ name }) => name)]).toEqual([["ONETWO"], ["B"]]);
});

test("PUTOVR sends only the fields with OVRDTA", async () => {
  const { user } = await start(
    "R MAIN PUTOVR\nA 1 O 1 2 OVRDTA\nB 1 O 1 4",
    "a = '1'; b = '1'; write main; a = '2'; b = '2'; exfmt main;",
  );
  expect(user.text).toBe(" 2 1");
});

const WINDOW = `R BOX WINDOW(2 4 3 8) WDWTITLE((*TEXT 'Pick'))
  X 2 B 1 1 VALUES('OK')
  R INSIDE WINDOW(BOX) OVERLAY
  2 1 'inside'`;

test("a window lies over the screen, takes its input and has its own message line", async () => {
  const { user } = await start(
    `R BACK\nA 1 B 1 2\n3 1 '${"=".repeat(19)}'\n${WINDOW}`,
    "write back; write box; exfmt inside; exfmt back;",
  );
  await user.fill("X", "no").press("Enter");
  expect(user.lines.slice(1, 6)).toEqual([
    "   ....Pick....",
    "== : NO       : ===",
    "   : inside   :",
    "   : Value en :",
    "   :..........:",
  ]);
  expect(user.screen.fields).toMatchObject([{ name: "X", row: 3, column: 6 }]);
  await user.fill("X", "ok").press("Enter");
  expect(user.text).toBe(`\n\n${"=".repeat(19)}`);
});

test.each([
  ["R KEPT ASSUME\n24 2 ' '", " behind"],
  ["", ""],
])("another file's screen stays only with ASSUME", async (assume, first) => {
  const { user } = await start(
    "R BACK\n1 2 'behind'\nR FOOT OVERLAY\n9 2 'foot'",
    "dcl-pr pick extpgm end-pr; write back; pick(); exfmt foot;",
    "",
    {
      "popup.dspf": dds(`${WINDOW}\n${assume}`),
      "pick.rpgle": "**free\ndcl-f popup workstn; exfmt box; *inlr = *on;",
    },
  );
  expect([user.lines[0], user.lines[1]]).toEqual([first, "   ....Pick...."]);
  await user.press("Enter");
  expect(user.text.replace(/\s+/g, " ")).toBe(" behind foot");
});

test("the editing keys", async () => {
  const { user } = await start(
    "R MAIN\nA 4 B 1 2\nN 4Y0 B 2 2 CHECK(RZ)\nT 4 B 3 2 CNTFLD(2)\nE 1 B 6 2 CHECK(ER)",
    "a = 'ABC'; n = 99; exfmt main;",
  );
  for (const key of ["Delete", "Insert"] as const) await user.press(key);
  await user.type("xy");
  await expect(user.type("z")).rejects.toThrow("No room");
  for (const key of ["Reset", "Backspace", "Tab"] as const) await user.press(key);
  await expect(user.type("a")).rejects.toThrow("numeric");
  await user.type("7");
  await user.press("FieldExit");
  await user.type("wxyz");
  expect(user.lines.slice(0, 4)).toEqual([" XBC", " 0007", " WX", " YZ"]);
  await expect(user.moveTo({ row: 9, column: 9 }).type("a")).rejects.toThrow("protected");
  await user.moveTo("E").type("1");
  expect(user.result).toBeDefined();
  await expect(user.press("Enter")).rejects.toThrow("not waiting");
});

const simple = () =>
  createSystem({
    sources: {
      "screen.dspf": dds("R BUSY FRCDTA\n1 2 'busy'\nR MAIN\nX 3D B 2 2"),
      "main.rpgle":
        "**free\ndcl-f screen workstn; write busy; dow '1'; exfmt(e) main; enddo; return;",
    },
  });

test("without a user the call ends, whatever the program handles", async () => {
  const system = await simple();
  await expect(system.call("MAIN")).rejects.toMatchObject({ code: "NO_DISPLAY" });
  const shown = [];
  const onScreen = ({ record, waiting }) => void shown.push([record, waiting]);
  await expect(system.call("MAIN", {}, { onScreen })).rejects.toThrow("its input has ended");
  expect(shown).toEqual([
    ["BUSY", false],
    ["MAIN", true],
  ]);
});

test.each([
  [{ key: "F25" }, "F25 is not a key"],
  [{ key: "Enter", fields: { 0: "1234" } }, "at most 3 characters"],
  [{ key: "Enter", fields: { 1: "" } }, "has no field 1"],
  [{ key: "Enter", cursor: { row: 25, column: 1 } }, "not on the screen"],
])("the reply %j is refused", async (reply, message) => {
  await expect(
    (await simple()).call("MAIN", {}, { onScreen: () => reply as never }),
  ).rejects.toThrow(message);
});

test("a wait at a screen can be cancelled or closed", async () => {
  const system = await simple();
  const controller = new AbortController();
  const user = await ScreenDriver.start(system, "MAIN", {}, { signal: controller.signal });
  expect(() => user.fill("Y", "1")).toThrow("has no input field Y");
  controller.abort();
  await expect(user.press("Enter")).rejects.toMatchObject({ code: "ABORTED" });
  await (await ScreenDriver.start(system, "MAIN")).close();
});

test("QsnReadScr gives the screen with its attribute bytes", async () => {
  const { seen } = await start(
    "R MAIN\n2 3 'Hi' COLOR(RED)",
    `dcl-pr create int(10) extproc('QsnCrtInpBuf'); size int(10) const;
       *n pointer value; *n pointer value; *n pointer value; *n pointer value; end-pr;
     dcl-pr capture int(10) extproc('QsnReadScr'); *n pointer value; handle int(10) const;
       *n pointer value; *n pointer value; *n pointer value; end-pr;
     dcl-pr data pointer extproc('QsnRtvDta'); handle int(10) const; *n pointer value; *n pointer value; end-pr;
     dcl-s handle int(10); dcl-s image char(1920) based(at);
     write main; handle = create(3564: *null: *null: *null: *null);
     dsply %char(capture(*null: handle: *null: *null: *null)); at = data(handle: *null: *null);
     if %subst(image: 81: 6) = x'4028C8892040'; dsply 'same'; endif;`,
  );
  expect(seen).toEqual(["1920", "same"]);
});
