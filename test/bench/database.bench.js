// Record I/O from RPG on a file of a million records with a unique key, beside the same SQLite
// doing the same through its C interface. Times are processor time.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import startSqlite from "@sqlite.org/sqlite-wasm";
import { createSystem } from "../../dist/index.js";
import { report } from "./measure.js";

const RECORDS = Number(process.env.RECORDS ?? 1_000_000);
const CHAINS = RECORDS / 2;
/** A prime, so that its multiples visit the keys in a scattered order. */
const STRIDE = 611_953;

const REST_SIZE = 95;
const ROW = 100;

const DDS = `
     A                                      UNIQUE
     A          R CUSTOMER
     A            ID             9P 0
     A            NAME          30A
     A            CITY          20A
     A            BALANCE       11P 2
     A            NOTE          39A
     A          K ID`;

const program = (keywords, body) => `**FREE
  dcl-f customers ${keywords}; dcl-pi *n; total int(20); end-pi; dcl-s i int(20); ${body} *inlr = *on;`;
const READ_ALL = "read customers; dow not %eof; total += id; read customers; enddo;";
const sources = {
  "customers.pf": DDS,
  "fill.rpgle": program(
    "usage(*output)",
    `name = 'Name'; for id = 1 to ${RECORDS}; balance = id; write customer; total += id; endfor;`,
  ),
  "arrival.rpgle": program("", READ_ALL),
  "keyed.rpgle": program("keyed", READ_ALL),
  "watched.rpgle": program("keyed infds(info); dcl-ds info len(400) end-ds", READ_ALL),
  "random.rpgle": program(
    "keyed",
    `for i = 1 to ${CHAINS}; chain (%rem(i * ${STRIDE} : ${RECORDS}) + 1) customers; total += id; endfor;`,
  ),
};

const scattered = (i) => ((i * STRIDE) % RECORDS) + 1;

/** Calls SQLite's C interface, and copies each record in or out, with nothing in between. */
function bareSqlite({ oo1, wasm }) {
  const { exports: c } = wasm;
  const database = new oo1.DB(":memory:");
  database.exec("CREATE TABLE customers (id INTEGER UNIQUE, rest BLOB)");
  const rest = wasm.alloc(REST_SIZE);
  const using = (sql, work) => () => {
    const statement = database.prepare(sql);
    const total = database.transaction(() => work(statement.pointer));
    statement.finalize();
    return total;
  };
  const scan = (statement) => {
    let total = 0;
    while (c.sqlite3_step(statement) === ROW) {
      const address = c.sqlite3_column_blob(statement, 1);
      wasm.heap8u().copyWithin(rest, address, address + REST_SIZE);
      total += c.sqlite3_column_int(statement, 0);
    }
    c.sqlite3_reset(statement);
    return total;
  };
  return {
    FILL: using("INSERT INTO customers VALUES (?, ?)", (statement) => {
      for (let id = 1; id <= RECORDS; id++) {
        c.sqlite3_bind_int(statement, 1, id);
        c.sqlite3_bind_blob(statement, 2, rest, REST_SIZE, 0);
        scan(statement);
      }
      return (RECORDS * (RECORDS + 1)) / 2;
    }),
    ARRIVAL: using("SELECT * FROM customers", scan),
    KEYED: using("SELECT * FROM customers ORDER BY id", scan),
    WATCHED: using("SELECT * FROM customers ORDER BY id", scan),
    RANDOM: using("SELECT * FROM customers WHERE id = ?", (statement) => {
      let total = 0;
      for (let i = 1; i <= CHAINS; i++) {
        c.sqlite3_bind_int(statement, 1, scattered(i));
        total += scan(statement);
      }
      return total;
    }),
    close: () => database.close(),
  };
}

async function timed(count, work) {
  const start = process.cpuUsage();
  const total = Number(await work());
  const { user, system } = process.cpuUsage(start);
  return { total, rate: count / ((user + system) / 1e6) };
}

const CASES = [
  ["FILL", "WRITE", RECORDS, 100_000],
  ["ARRIVAL", "READ in arrival sequence", RECORDS, 300_000],
  ["KEYED", "READ in key order", RECORDS, 300_000],
  ["WATCHED", "READ in key order with an INFDS", RECORDS, 300_000],
  ["RANDOM", "CHAIN at random", CHAINS, 100_000],
];

export default async function () {
  const peer = bareSqlite(await startSqlite());
  const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
  const places = {
    "in memory": await createSystem({ sources }),
    "on disk": await createSystem({ sources, store: folder }),
  };
  for (const [name, title, count, atLeast] of CASES) {
    const bare = await timed(count, peer[name]);
    for (const [place, system] of Object.entries(places)) {
      const own = await timed(count, async () => (await system.call(name)).params.total);
      assert.equal(own.total, bare.total);
      const detail = `${(own.rate / bare.rate).toFixed(2)}x bare SQLite in memory, ${Math.round(bare.rate)} a second`;
      report(`${title}, ${place}`, own.rate, { unit: "a second", atLeast, detail });
    }
  }
  peer.close();
  for (const system of Object.values(places)) await system.close();
  rmSync(folder, { recursive: true });
}
