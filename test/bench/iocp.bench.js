// IOCP_DECK names a real deck to time beside the made-up site.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkDeck, drawDiagram, planActivation, readDeck } from "../../dist/iocp.js";
import { largeSite } from "./iocp-site.js";
import { CLI, execute, race, report } from "./measure.js";

const LIBRARY = new URL("../../dist/iocp.js", import.meta.url).href;

function describe(deck) {
  const { counts, cards, savable } = checkDeck(deck);
  if (!savable) throw new Error("the deck has errors");
  return `${cards.length} cards, ${counts.chpids} paths, ${counts.controlUnits} control units, ${counts.devices} devices`;
}

/** The first check in a new process, before V8 has optimised anything. */
function firstCheck(file) {
  const script = `import { checkDeck } from ${JSON.stringify(LIBRARY)}; import { readFileSync } from "node:fs";
    const deck = readFileSync(process.argv[1]), start = performance.now();
    checkDeck(deck); console.log(performance.now() - start);`;
  return {
    milliseconds: Number(execute(process.execPath, ["--input-type=module", "-e", script, file])),
  };
}

async function timeDeck(name, file) {
  const deck = readFileSync(file);
  const configuration = readDeck(deck);
  const emptied = {
    ...configuration,
    processors: [{ ...configuration.processors[0], controlUnits: [], devices: [] }],
  };
  const times = await race({
    check: () => checkDeck(deck),
    first: () => firstCheck(file),
    command: () => execute(process.execPath, [CLI, "iocp", "check", file], { stdio: "pipe" }),
    diagram: () => drawDiagram(configuration),
    plan: () => planActivation(emptied, configuration),
  });
  report(`check ${name}`, times.check, { unit: "ms", atMost: 100, detail: describe(deck) });
  report("  first call in a process", times.first, { unit: "ms", atMost: 100 });
  report("  greenbar iocp check, with start-up", times.command, { unit: "ms" });
  report("  diagram", times.diagram, { unit: "ms" });
  report("  plan that defines every device, with rollback", times.plan, { unit: "ms" });
}

export default async function ({ folder }) {
  const [small, large] = [1, 10].map((scale) => Buffer.from(largeSite(scale)));
  writeFileSync(join(folder, "site.iocp"), small);
  if (process.env.IOCP_DECK) await timeDeck("the given deck", process.env.IOCP_DECK);
  await timeDeck("a made-up site", join(folder, "site.iocp"));
  // Ten small checks against one large, so that both bear their share of garbage collection.
  const times = await race(
    {
      small: () => void Array.from({ length: 10 }, () => checkDeck(small).counts),
      large: () => checkDeck(large),
    },
    11,
  );
  report("ten times the size takes", (10 * times.large) / times.small, {
    atMost: 12,
    detail: describe(large),
  });
}
