// Conversion beside ICU: in process, each into a buffer of its own, and as whole commands.
import { ok } from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { convert, encode, loadCcsid } from "../../dist/ccsid.js";
import { byProcessorTime, CLI, execute, hasPeer, race, report, reportSpeedup } from "./measure.js";

const MEGABYTE = 1 << 20;
const IN_PROCESS_SIZE = 16 * MEGABYTE;
const COMMAND_SIZE = 256 * MEGABYTE;

const WORDS = {
  English:
    "the order for CUSTOMER 004711 was shipped on 2024-03-18, and invoice (net) is $1,250.00",
  French:
    "la commande numéro 004711 a été expédiée le 18 mars à notre client de Besançon, et payée",
  Japanese:
    "注文番号 004711 の商品は 3月18日に 東京都 千代田区の お客様へ 出荷されました。 請求書 ABC",
};

/** The words in a seeded random order, so that no branch predictor can learn the text. */
function makeText(language, ccsid, size) {
  const words = WORDS[language].split(" ");
  let state = 1;
  const picked = Array.from({ length: 100_000 }, (_, index) => {
    state = (state * 48271) % 0x7fffffff;
    return words[state % words.length] + (index % 12 === 11 ? "\n" : " ");
  });
  const piece = encode(picked.join(""), ccsid);
  return Buffer.concat(Array(Math.ceil(size / piece.length)).fill(piece));
}

async function inProcess(folder, peer, language, from, to, atLeast) {
  const input = makeText(language, from, IN_PROCESS_SIZE);
  const [path, result] = [join(folder, "input"), join(folder, "result")];
  const peerArguments = [`ibm-${from}`, `ibm-${to}`, path];
  writeFileSync(path, input);
  execute(peer, [...peerArguments, result]);
  ok(readFileSync(result).equals(convert(input, from, to)));
  const into = new Uint8Array(input.length * 3);
  const times = await race(
    {
      greenbar: byProcessorTime(() => convert(input, from, to, { into })),
      ICU: () => ({ milliseconds: Number(execute(peer, peerArguments)) }),
      allocating: byProcessorTime(() => convert(input, from, to)),
    },
    5,
  );
  const name = `${from} to ${to}, ${language}`;
  reportSpeedup(name, times, "ICU", atLeast);
  const speed = (milliseconds) => input.length / milliseconds / 1000;
  const detail = `${Math.round(speed(times.allocating))} MB/s into a new buffer`;
  report(name, speed(times.greenbar), { unit: "MB/s", detail });
}

async function wholeCommand(folder) {
  const path = join(folder, "large");
  writeFileSync(path, makeText("French", 37, COMMAND_SIZE));
  const args = ["-f", "ibm-37", "-t", "utf-8", path];
  const quiet = { stdio: ["ignore", "ignore", "pipe"] };
  const times = await race(
    {
      greenbar: () => execute(process.execPath, [CLI, "iconv", ...args], quiet),
      uconv: () => execute("uconv", args, quiet),
    },
    3,
  );
  reportSpeedup("greenbar iconv, 256 MB, 37 to UTF-8", times, "uconv", 1.2);
}

export default async function ({ folder }) {
  await loadCcsid(930);
  const peer = join(folder, "icu-convert");
  const source = fileURLToPath(new URL("icu-convert.c", import.meta.url));
  if (spawnSync("cc", ["-O2", source, "-licuuc", "-o", peer]).status === 0) {
    for (const language of ["English", "French"]) {
      await inProcess(folder, peer, language, 37, 1208, 1.5);
      await inProcess(folder, peer, language, 1208, 37, 1.5);
    }
    await inProcess(folder, peer, "Japanese", 930, 1208, 1.5);
    await inProcess(folder, peer, "Japanese", 1208, 930);
  } else {
    console.log("  skipped: the ICU peer does not compile (apt-get install gcc libicu-dev)");
  }
  if (hasPeer("uconv", "icu-devtools")) await wholeCommand(folder);
}
