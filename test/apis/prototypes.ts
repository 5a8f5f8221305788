// Runs RPG that has the prototypes of the C functions under test.
import { createSystem } from "../../sdk/index.ts";

const TYPES = {
  i: "int(10) value",
  u: "uns(10) value",
  l: "int(20) value",
  f: "float(8) value",
  p: "pointer value",
  s: "pointer value options(*string)",
  P: "pointer",
  U: "uns(10)",
  c: "pointer(*proc) value",
  "?": "uns(10) value options(*nopass)",
};

/** `strlen:u:s` is a name, a result and the parameters. RPG knows it as `c_strlen`. */
export function prototypes(list) {
  return list
    .split(/\s+/)
    .map((entry) => {
      const [name, result, parameters = ""] = entry.split(":");
      const returns = result ? TYPES[result].split(" ")[0] : "";
      const lines = [...parameters].map((letter) => `*n ${TYPES[letter]};`).join(" ");
      const own = name.replace(/^_+(C_IFS_)?/, "");
      return `dcl-pr c_${own} ${returns} extproc('${name}'); ${lines} end-pr;`;
    })
    .join("\n");
}

const SHOW = `dcl-proc show; dcl-pi *n; text varchar(500) const; end-pi; dcl-s line char(52);
  line = text; dsply line; end-proc;
dcl-proc errno; dcl-pi *n varchar(9) end-pi; dcl-s value int(10) based(errnoAt);
  errnoAt = c_errno(); return %char(value); end-proc;`;

/** `show(text)` displays, and `errno()` gives its digits. */
export async function withC(list, main, { procedures = "", files = {}, reply, ...options } = {}) {
  const source = `**FREE\nctl-opt dftactgrp(*no);\n${prototypes(`__errno:p ${list}`.trim())}
${main}\n*inlr = *on;\n${procedures}\n${SHOW}`;
  const system = await createSystem({
    ...options,
    sources: { "test.rpgle": source, ...options.sources },
  });
  for (const [path, content] of Object.entries(files))
    await system.streamFiles.write(path, ...[content].flat());
  const { output } = await system.call("TEST", {}, { reply });
  return { output, system, files: system.streamFiles };
}

export async function shown(...args) {
  return (await withC(...args)).output;
}
