// Sizes, OVERLAY, POS and ALIGN are as the ILE RPG Reference gives them.
import { expect, test } from "vitest";
import { parseLayout } from "../../sdk/layouts/index.ts";
import { host, roundTrips, rows, twice } from "./samples.ts";

const free = (text, options) => parseLayout(`**FREE\n${text}\n`, options);

test("every type of subfield is read and written", async () => {
  const layout = await free(
    `dcl-c WIDTH 2;
    dcl-ds part_t qualified template; code char(WIDTH); end-ds;
    dcl-ds Order qualified;
      Id zoned(3); Price packed(5:2); Count int(5); Small uns(3); Old bindec(4:1); Rate float(4);
      Note varchar(3); Wide ucs2(1); Day date(*DMY); Clock time; Stamp timestamp(1); Paid ind;
      *N char(1); Parts likeds(part_t) dim(2);
    end-ds;`,
    { record: "order" },
  );
  const data = `F1F2F3 12345D FFFE FF 007B 3FC00000 0001C14040 00E4 ${host("31/12/9923.59.002000-01-02-03.04.05.61 ABCD")}`;
  expect(await rows(data, layout)).toEqual([
    {
      ...{ Id: 123, Price: -123.45, Count: -2, Small: 255, Old: 12.3, Rate: 1.5, Note: "A" },
      ...{ Wide: "ä", Day: "1999-12-31", Clock: "23:59:00", Stamp: "2000-01-02T03:04:05.6" },
      ...{ Paid: true, Parts: [{ code: "AB" }, { code: "CD" }] },
    },
  ]);
  expect(await roundTrips(data, layout)).toEqual(twice(data));
});

test("what overlays an array is an array, interleaved with the others", async () => {
  const layout = await free(`dcl-ds *N;
    pair char(2) dim(2); key char(1) overlay(pair); n zoned(1) overlay(pair:*next); last char(1) pos(6);
  end-ds;`);
  const data = host("A1B2 Z");
  expect(await rows(data, layout)).toEqual([
    { pair: ["A1", "B2"], key: ["A", "B"], n: [1, 2], last: "Z" },
  ]);
  expect(await roundTrips(data, layout)).toEqual(twice(data));
});

test("fixed form has from and to positions, zoned by default, and ALIGN", async () => {
  const layout = await parseLayout(
    [
      "     DREC              DS                  ALIGN",
      "     D NAME                    1      3",
      "     D QTY                            2  0",
      "     D BIG                           10I 0",
    ].join("\n"),
  );
  expect(layout).toMatchObject({
    size: 12,
    fields: [{ size: 3 }, { kind: "zoned", offset: 3 }, { kind: "binary", offset: 8 }],
  });
});

test("a structure may come from a copybook, and must be named if there are several", async () => {
  const copy = () => "**FREE\ndcl-ds a qualified; x char(4); end-ds;\n";
  const text = "/copy types\ndcl-ds b likeds(a);";
  expect(await free(text, { copy })).toMatchObject({ name: "b", size: 4 });
  await expect(free(text)).rejects.toThrow(/types/i);
  await expect(free(`${text}\ndcl-ds c len(1) end-ds;`, { copy })).rejects.toThrow(
    /--record takes one of a, b, c/,
  );
  await expect(free("dcl-ds a; x like(y); end-ds;")).rejects.toThrow(/Y is not defined/);
});
