// The instruction list in docs/ is made here, from the table. `vitest -u` writes it again.
import { expect, test } from "vitest";
import { EXTENDED, OPERATIONS } from "../../../sdk/machines/ibm7090/instructions.ts";

const FORMS = {
  storage: "`Y,T`; may be indirect",
  count: "`Y,T,count`; may be indirect",
  immediate: "`Y,T`",
  prefix: "`Y,T,decrement`",
  index: "`Y,T`, where T is the register",
  convert: "`table,T,count`",
  mask: "An octal mask",
  plain: "None",
};

const octal = (number, digits) => number.toString(8).padStart(digits, "0");
const signed = (code) => `${code & 0o4000 ? "-" : "+"}${octal(code & 0o3777, 4)}`;

function rowsFor(only7094) {
  return Object.entries(FORMS).flatMap(([form, operands]) => {
    const family = OPERATIONS.filter(
      (one) => one.form === form && !one.channel && !!one.only7094 === only7094,
    );
    const names = family.map(({ mnemonic, code }) => `${mnemonic} ${signed(code)}`).sort();
    return names.length > 0 ? [`| ${operands} | ${names.join(", ")} |`] : [];
  });
}

test("the instruction list is current", async () => {
  const extended = EXTENDED.filter(({ address }) => address < 0o2000).map(
    ({ mnemonic, code, address, units }) =>
      `| ${mnemonic} | ${signed(code)} | ${octal(address, 5)} | ${units ? `1 to ${units}` : ""} |`,
  );
  const heading = ["| Operands | Operations |", "| --- | --- |"];
  const page = [
    ["# IBM 7090 instructions"],
    ["Codes are octal. An operation for channel A, such as RCHA or RTBA, has its like for B to H."],
    ["## 7090 and 7094"],
    [...heading, ...rowsFor(false)],
    ["## 7094 only"],
    [...heading, ...rowsFor(true)],
    ["## With a built-in address"],
    [
      "| Mnemonic | Code | Address | Operand, added to the address |",
      "| --- | --- | --- | --- |",
      ...extended,
    ],
  ];
  await expect(`${page.map((lines) => lines.join("\n")).join("\n\n")}\n`).toMatchFileSnapshot(
    "../../../docs/ibm7090-instructions.md",
  );
});
