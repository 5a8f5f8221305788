// The configuration APIs, with the examples of GC41-5435.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";

const PATH = "/QSYS.LIB/QUSRSYS.LIB/QATMHTTPC.FILE/SITE.MBR";
const IN = "int(10) const options(*omit)";
const OUT = "int(10)";
const TEXT = "char(40) const";
const PROTOTYPES = Object.entries({
  OpenConfig: [TEXT, IN, OUT],
  CloseConfig: [IN, IN],
  FindDirective: [IN, TEXT, IN, IN, IN, IN, OUT],
  FindSubdirective: [IN, IN, TEXT, IN, IN, IN, IN, OUT],
  GetDirectiveDetail: [IN, IN, "char(40)", IN, OUT, OUT, OUT],
  AddDirective: [IN, TEXT, IN, IN, IN, OUT],
  RemoveDirective: [IN, IN],
  ReplaceDirective: [IN, IN, TEXT, IN],
}).map(([name, types]) => {
  const parameters = [...types, "char(16)"].map((type) => `*n ${type};`).join("\n");
  return `dcl-pr ${name} extproc('Qzhb${name}');\n${parameters}\nend-pr;`;
});

/** Runs calculations between opening the configuration and writing it. */
async function edit(configuration, calculations, lock = 1) {
  const source = `**FREE
${PROTOTYPES.join("\n")}
dcl-s file int(10); dcl-s found int(10); dcl-s other int(10); dcl-s text char(40);
dcl-s size int(10); dcl-s hasSubs int(10); dcl-s isSub int(10);
dcl-ds error; *n int(10) inz(16); failed int(10); id char(8); end-ds;
OpenConfig('SITE': ${lock}: file: error);
${calculations}
CloseConfig(file: 1: error);
if failed > 0; dsply (%subst(id: 1: 7)); endif;
return;`;
  const system = await createSystem({ sources: { "edit.rpgle": source } });
  await system.streamFiles.write(PATH, configuration);
  const { output } = await system.call("EDIT");
  return { output, saved: await system.streamFiles.readText(PATH) };
}

test("a search with a surplus word still matches", async () => {
  const { output } = await edit(
    "Port 80\n\nPort 1234\n",
    `FindDirective(file: 'port 1234 junk': 14: *omit: 1: 1: found: error);
    GetDirectiveDetail(file: found: text: 40: size: hasSubs: isSub: error);
    dsply (%subst(text: 1: size));`,
  );
  expect(output).toEqual(["Port 1234"]);
});

test("a program replaces the last Port, or adds one", async () => {
  const setPort = `FindDirective(file: 'Port': 4: *omit: 0: 0: found: error);
    if failed = 0; ReplaceDirective(file: found: 'Port 99': 7: error);
    elseif %subst(id: 1: 7) = 'HTPA110'; AddDirective(file: 'Port 99': 7: 4: *omit: found: error);
    endif;`;
  expect((await edit("Port 1\nPort 2\n# end\n", setPort)).saved).toBe("Port 1\nPort 99\n# end\n");
  expect((await edit("Enable POST\n", setPort)).saved).toBe("Enable POST\nPort 99\n");
  expect(await edit("Port 1\n", setPort, 0)).toEqual({ output: ["HTPA105"], saved: "Port 1\n" });
});

test("subdirectives go inside the braces", async () => {
  const result = await edit(
    "Protection a {\nMask All\n}\n",
    `FindDirective(file: 'Protection': 10: *omit: 1: 0: found: error);
    AddDirective(file: 'Userid X': 8: 3: found: other: error);
    AddDirective(file: 'Port 1': 6: 0: found: other: error);
    FindSubdirective(file: found: 'Mask': 4: *omit: 1: 0: other: error);
    AddDirective(file: 'Bad': 3: 2: other: found: error); dsply (%subst(id: 1: 7));
    RemoveDirective(file: other: error);
    RemoveDirective(file: other: error); dsply (%subst(id: 1: 7));`,
  );
  expect(result).toEqual({
    output: ["HTPA111", "HTPA107"],
    saved: "Port 1\nProtection a {\nUserid X\n}\n",
  });
});
