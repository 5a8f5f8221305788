// Holds compiled expressions of random precisions to a BigInt model of IBM's rules
// (ILE RPG Reference, "Precision of Intermediate Results").
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { coefficients, divideRounded, magnitude, rescaled, ten } from "../decimal/model.ts";

const OVERFLOW = "status 103";
const ZERO_DIVIDE = "status 102";
const BITS = { 3: 8n, 5: 16n, 10: 32n, 20: 64n };

function range({ format, digits }) {
  if (format === "int") return [-(2n ** (BITS[digits] - 1n)), 2n ** (BITS[digits] - 1n) - 1n];
  return format === "uns" ? [0n, 2n ** BITS[digits] - 1n] : [1n - ten(digits), ten(digits) - 1n];
}

function within(coefficient, type) {
  const [least, greatest] = range(type);
  if (coefficient < least || coefficient > greatest) throw OVERFLOW;
  return coefficient;
}

const isInteger = ({ format }) => format === "int" || format === "uns";

function resultType(operator, a, b, minimum) {
  if (operator !== "/" && isInteger(a) && isInteger(b)) {
    const format = operator !== "-" && a.format === "uns" && b.format === "uns" ? "uns" : "int";
    return { format, digits: a.digits === 20 || b.digits === 20 ? 20 : 10, scale: 0 };
  }
  const [wholeA, wholeB] = [a.digits - a.scale, b.digits - b.scale];
  if (operator === "/") return { digits: 63, scale: Math.max(63 - (wholeA + b.scale), minimum) };
  const whole = operator === "*" ? wholeA + wholeB : Math.max(wholeA, wholeB) + 1;
  const natural = operator === "*" ? a.scale + b.scale : Math.max(a.scale, b.scale);
  const scale = Math.min(natural, Math.max(63 - Math.min(whole, 63), minimum));
  return { digits: Math.min(whole + natural, 63), scale };
}

function evaluate(node, fields, minimum) {
  if (typeof node === "number") return fields[node];
  const [a, b] = [evaluate(node.left, fields, minimum), evaluate(node.right, fields, minimum)];
  const type = resultType(node.operator, a, b, minimum);
  const common = a.scale + b.scale;
  const [x, y] = [rescaled(a, common), rescaled(b, common)];
  if (node.operator === "/" && y === 0n) throw ZERO_DIVIDE;
  const [numerator, denominator] = {
    "+": [x + y, ten(common)],
    "-": [x - y, ten(common)],
    "*": [a.coefficient * b.coefficient, ten(common)],
    "/": [x, y],
  }[node.operator];
  const coefficient = divideRounded(numerator * ten(type.scale), denominator);
  return {
    ...type,
    coefficient: within(coefficient, { ...type, digits: isInteger(type) ? 20 : 63 }),
  };
}

function text(coefficient, scale) {
  const digits = String(magnitude(coefficient)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${coefficient < 0n ? "-" : ""}${digits.slice(0, point)}${scale ? "." : ""}${digits.slice(point)}`;
}

function expected({ fields, tree, target, extenders }) {
  const half = extenders.includes("h");
  const keeps = extenders.includes("r") && !isInteger(target);
  try {
    const value = evaluate(tree, fields, keeps ? Math.min(target.scale + Number(half), 63) : 0);
    return text(
      within(rescaled(value, target.scale, half ? "half-up" : "down"), target),
      target.scale,
    );
  } catch (status) {
    return status;
  }
}

const decimalTypes = (format, most) =>
  fc.integer({ min: 1, max: most }).chain((digits) =>
    fc.record({
      format: fc.constant(format),
      digits: fc.constant(digits),
      scale: fc.integer({ min: 0, max: digits }),
    }),
  );
const integerTypes = fc.record({
  format: fc.constantFrom("int", "uns"),
  digits: fc.constantFrom(3, 5, 10, 20),
  scale: fc.constant(0),
});
const types = fc.oneof(
  decimalTypes("packed", 9),
  decimalTypes("zoned", 20),
  decimalTypes("packed", 63),
  decimalTypes("bindec", 9),
  integerTypes,
);
const fields = types.chain((type) => {
  const [min, max] = range(type);
  const values = isInteger(type) ? fc.bigInt({ min, max }) : coefficients(type.digits);
  return fc
    .oneof(values, values, values, fc.constantFrom(min, max, 1n))
    .map((coefficient) => ({ ...type, coefficient }));
});
const leaves = fc.integer({ min: 0, max: 3 });
const branch = (side) =>
  fc.record({ operator: fc.constantFrom(..."+-*/"), left: side, right: side });
const cases = fc.record({
  fields: fc.array(fields, { minLength: 4, maxLength: 4 }),
  tree: branch(fc.oneof(leaves, leaves, branch(fc.oneof(leaves, leaves, branch(leaves))))),
  target: fc.oneof(
    types,
    fc.record({
      format: fc.constant("packed"),
      digits: fc.constant(63),
      scale: fc.integer({ min: 0, max: 30 }),
    }),
  ),
  extenders: fc.constantFrom("m", "h", "r", "hr"),
});

const declared = ({ format, digits, scale }) =>
  `${format}(${digits}${isInteger({ format }) ? "" : `: ${scale}`})`;
const source = (node) =>
  typeof node === "number"
    ? `f${node}`
    : `(${source(node.left)} ${node.operator} ${source(node.right)})`;
const literal = ({ coefficient, scale }) => text(coefficient, scale).replace(/^(-?)0\./, "$1.");

/** Standalone fields are held as scaled integers; subfields are real bytes. */
function procedure({ fields, tree, target, extenders }, index, stored) {
  const definitions = [
    ...fields.map((field, at) => `f${at} ${declared(field)} inz(${literal(field)});`),
    `r ${declared(target)};`,
  ];
  const data = stored
    ? `dcl-ds *n; ${definitions.join("\n")} end-ds;`
    : definitions.map((line) => `dcl-s ${line}`).join("\n");
  return `dcl-proc case${index}; ${data}
    monitor; eval(${extenders}) r = ${source(tree)}; keep(%char(r)); on-error; keep('status ' + %char(%status)); endmon;
  end-proc;`;
}

async function results(all, stored) {
  const kept = [];
  const main = `dcl-pr keep extproc('keep'); *n varchar(80) const; end-pr;\n${all.map((_, index) => `case${index}();`).join("\n")}`;
  const sources = {
    "t.rpgle": `**FREE\n${main}\nreturn;\n${all.map((one, index) => procedure(one, index, stored)).join("\n")}`,
  };
  const keep = ([value]) => kept.push(value.replace(/^(-?)\./, "$10."));
  await (await createSystem({ sources, procedures: { keep } })).call("T");
  return kept;
}

test.each([false, true])(
  "expressions follow the precision rules (in stored fields: %s)",
  async (stored) => {
    const all = fc.sample(cases, { seed: stored ? 1959 : 1988, numRuns: 1200 });
    const wanted = all.map(expected);
    expect(wanted.filter((value) => !value.startsWith("status")).length).toBeGreaterThan(500);
    const got = await results(all, stored);
    for (const [index, one] of all.entries())
      expect(got[index], procedure(one, index, stored)).toBe(wanted[index]);
  },
);

test("inline and kernel arithmetic agree", async () => {
  // The same values in 25-digit fields can only go through the kernel, and lose no place there.
  const small = decimalTypes("packed", 8).chain((type) =>
    coefficients(type.digits).map((coefficient) => ({ ...type, coefficient })),
  );
  const simple = fc.record({
    fields: fc.array(small, { minLength: 4, maxLength: 4 }),
    tree: branch(leaves),
    target: decimalTypes("packed", 18),
    extenders: fc.constantFrom("m", "h"),
  });
  const inline = fc.sample(simple, { seed: 400, numRuns: 600 });
  const widened = inline.map((one) => ({
    ...one,
    fields: one.fields.map((field) => ({ ...field, digits: 25 })),
  }));
  const got = await results(inline, false);
  expect(got).toEqual(inline.map(expected));
  expect(await results(widened, false)).toEqual(got);
});
