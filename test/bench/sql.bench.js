// SQL from RPG and from TypeScript, beside the same SQLite running the same statements through its own
// bindings. SQLite has binary numbers and ASCII order, where we have decimals and EBCDIC. Times are processor time.
import assert from "node:assert/strict";
import startSqlite from "@sqlite.org/sqlite-wasm";
import { createSystem } from "../../dist/index.js";
import { report } from "./measure.js";

const ROWS = Number(process.env.ROWS ?? 200_000);
const REGIONS = 100;
const STRIDE = 611_953;

const SALES =
  "create table sales (id int primary key, region int not null, name char(30) not null, amount decimal(11, 2) not null)";
const AREAS = "create table areas (region int not null, zone int not null)";
const FILL_AREAS = `insert into areas with recursive n (i) as (values (0) union all select i + 1 from n where i < ${REGIONS - 1}) select i, i / 10 from n`;
const GROUP = "select region, sum(amount) total from sales group by region";
const JOIN =
  "select zone, sum(amount) total from sales s, areas a where s.region = a.region group by zone";

const program = (body) => `**FREE
  dcl-pi *n; total int(20); end-pi; dcl-s i int(20); dcl-s id int(10); dcl-s region int(10);
  dcl-s name char(30) inz('Name'); dcl-s amount packed(11:2); ${body} *inlr = *on;`;
const sources = {
  "fill.sqlrpgle": program(`for id = 1 to ${ROWS}; region = %rem(id : ${REGIONS}); amount = id;
    exec sql insert into sales values (:id, :region, :name, :amount); total += id; endfor;`),
  "scan.sqlrpgle":
    program(`exec sql declare c cursor for select id, name, amount from sales; exec sql open c;
    dow '1'; exec sql fetch c into :id, :name, :amount; if sqlcode <> 0; leave; endif; total += amount; enddo;`),
  "random.sqlrpgle": program(`for i = 1 to ${ROWS}; id = %rem(i * ${STRIDE} : ${ROWS}) + 1;
    exec sql select name, amount into :name, :amount from sales where id = :id; total += amount; endfor;`),
};

function bareSqlite(database) {
  const using = (sql, work) => () => {
    const statement = database.prepare(sql);
    const total = work(statement);
    statement.finalize();
    return total;
  };
  const scan = (statement) => {
    let total = 0;
    while (statement.step()) total += statement.get([]).at(-1);
    return total;
  };
  return {
    FILL: using("insert into sales values (?, ?, ?, ?)", (statement) => {
      database.transaction(() => {
        for (let id = 1; id <= ROWS; id++)
          statement.bind([id, id % REGIONS, "Name".padEnd(30), id]).stepReset();
      });
      return (ROWS * (ROWS + 1)) / 2;
    }),
    SCAN: using("select id, name, amount from sales", scan),
    RANDOM: using("select name, amount from sales where id = ?", (statement) => {
      let total = 0;
      for (let i = 1; i <= ROWS; i++)
        total += scan(statement.reset().bind([((i * STRIDE) % ROWS) + 1]));
      return total;
    }),
    [GROUP]: using(GROUP, scan),
    [JOIN]: using(JOIN, scan),
  };
}

async function timed(work) {
  const start = process.cpuUsage();
  const total = Number(await work());
  const { user, system } = process.cpuUsage(start);
  return { total, rate: ROWS / ((user + system) / 1e6) };
}

const CASES = [
  ["FILL", "INSERT from RPG"],
  ["SCAN", "FETCH from RPG"],
  ["RANDOM", "SELECT INTO by key, from RPG"],
  [GROUP, "GROUP BY with a decimal SUM"],
  [JOIN, "Join without an index, and GROUP BY"],
];

export default async function () {
  const database = new (await startSqlite()).oo1.DB(":memory:");
  const [peer, system] = [bareSqlite(database), await createSystem({ sources })];
  for (const statement of [SALES, AREAS, FILL_AREAS]) {
    database.exec(statement);
    await system.sql(statement);
  }
  const ours = async (name) =>
    name.includes(" ")
      ? (await system.sql(name)).rows.reduce((sum, { TOTAL }) => sum + Number(TOTAL), 0)
      : (await system.call(name)).params.total;
  for (const [name, title] of CASES) {
    const [bare, own] = [await timed(peer[name]), await timed(() => ours(name))];
    assert.equal(own.total, bare.total);
    const detail = `${(own.rate / bare.rate).toFixed(2)}x bare SQLite, ${Math.round(bare.rate)} a second`;
    report(title, own.rate, { unit: "rows a second", detail });
  }
  database.close();
}
