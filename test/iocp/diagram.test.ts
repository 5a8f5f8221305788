import { expect, test } from "vitest";
import { drawDiagram, readDeck, searchDiagram } from "../../sdk/iocp/index.ts";
import { largeSite } from "../bench/iocp-site.js";
import { deck, example } from "./decks.ts";

const site = readDeck(example("site"));
const subjects = (nodes, kind) =>
  [...new Set(nodes.filter((node) => node.kind === kind).flatMap((node) => node.subjects))]
    .sort()
    .join(" ");

test("a search finds a device inside its range, and the trace leads up to the partitions", () => {
  const diagram = drawDiagram(site);
  const hits = searchDiagram(diagram, "device:a05");
  expect(hits.map((node) => node.subjects)).toEqual([["device:0A00-0A0F"]]);
  const above = diagram.nodes
    .filter(({ id }) => hits[0].trace.includes(id))
    .flatMap((node) => node.subjects);
  expect(above.sort().join(" ")).toBe(
    "cu:0A00 partition:PRODA partition:PRODB partition:TEST path:0.42 path:0.43 switch:61",
  );
  for (const id of [...diagram.nodes.map((node) => node.id), ...hits[0].trace])
    expect(diagram.svg.split(` id="${id}"`)).toHaveLength(2);
  expect(subjects(searchDiagram(diagram, "75abc21"), "controller")).toBe("cu:1000 cu:1100");
  expect(searchDiagram(diagram, "device:7777")).toEqual([]);
  expect(JSON.parse(JSON.stringify(diagram))).toEqual(drawDiagram(site));
});

test.each([
  ["path:42", "cu:0A00", "device:0A00-0A0F"],
  ["path:52", "", ""],
  ["cu:1100", "cu:1100", "device:1100-11BF device:11C0-11FF"],
  ["lcu:e00", "cu:0E00", "device:0E00-0E0E device:0E0F"],
  ["device:2005", "cu:2000", "device:2005"],
  [
    "switch:62",
    "cu:1000 cu:1100 cu:2000",
    "device:1000-10BF device:10C0-10FF device:1100-11BF device:11C0-11FF device:2000-203F",
  ],
])("the view around %s", (around, units, devices) => {
  const { nodes, svg } = drawDiagram(site, { around });
  expect([subjects(nodes, "controller"), subjects(nodes, "devices")]).toEqual([units, devices]);
  expect(svg).toMatch(/class="[a-z ]+ hit"/);
});

test("the view of a partition leaves out what it cannot use", () => {
  const diagram = drawDiagram(site, { around: "partition:vm1" });
  const found = (query) => searchDiagram(diagram, query).length > 0;
  expect(
    ["device:1000", "device:1100", "device:11C0", "cu:0A00", "partition:TEST"].map(found),
  ).toEqual([true, false, true, false, false]);
  expect(() => drawDiagram(site, { around: "cu:9" })).toThrow("there is no cu 9");
});

test("a large site keeps to the page, shows every device, and no box covers another", () => {
  const configuration = readDeck(largeSite(1));
  const diagram = drawDiagram(configuration, { width: 1200 });
  const { nodes, width, height } = diagram;
  expect(width).toBeLessThanOrEqual(1200);
  expect(
    nodes.filter((node) => node.x + node.width > width || node.y + node.height > height),
  ).toEqual([]);
  const covers = (a, b) =>
    a !== b &&
    a.x < b.x + b.width &&
    b.x < a.x + a.width &&
    a.y < b.y + b.height &&
    b.y < a.y + a.height;
  expect(nodes.filter((a) => nodes.some((b) => covers(a, b)))).toEqual([]);
  const strings = { nodes: nodes.filter(({ kind }) => kind === "devices") };
  expect(
    configuration.processors[0].devices.filter(
      ({ number }) => searchDiagram(strings, `device:${number}`).length === 0,
    ),
  ).toEqual([]);
});

test("users' text stays text", () => {
  const text = deck(
    `ID MSG1='</text><script>"&'`,
    "CHPID PATH=01,TYPE=CNC",
    "*$HCDC$ DESC='</title><img src=x>'",
  );
  const { svg } = drawDiagram(readDeck(text));
  expect(svg).toContain("&lt;/text&gt;&lt;script&gt;&quot;&amp;");
  expect(svg).toContain("&lt;/title&gt;&lt;img src=x&gt;");
  expect(svg).not.toMatch(/<script|<img/);
  expect(() => drawDiagram(site, { idPrefix: '"' })).toThrow(/idPrefix/);
});

test("a single point is marked, with the partitions that have no other path", () => {
  const text = deck(
    "RESOURCE PART=(A,B)",
    "CHPID PATH=01,TYPE=CNC,SHARED",
    "CHPID PATH=02,TYPE=CNC,SHARED,PART=((A),(=))",
    "CNTLUNIT CUNUMBR=1,PATH=(01,02),UNIT=3990,UNITADD=00",
    "IODEVICE ADDRESS=100,CUNUMBR=1,UNIT=3390",
  );
  expect(searchDiagram(drawDiagram(readDeck(text)), "device:100")[0].label).toBe(
    "3390 ×1\n0100\n! only via path 01\nfor B",
  );
});
