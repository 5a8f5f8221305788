// Jobs for the tests. The programs know nothing of pipes.
import { decode, encode } from "../../sdk/ccsid/index.ts";

export const SOURCES = {
  "make.rpgle": `**FREE
dcl-f out disk(80) usage(*output);
dcl-pi *n;
  count int(10);
  failAt int(10);
end-pi;
dcl-ds line len(80) qualified;
  number zoned(9);
  kind char(4);
  amount packed(7: 2);
end-ds;
dcl-s zero int(10);
dcl-s n int(10);
for n = 1 to count;
  line.number = n;
  line.kind = 'EVEN';
  if %rem(n: 2) = 1;
    line.kind = 'ODD';
  endif;
  line.amount = %rem(n: 1000) / 4;
  if n = failAt;
    line.number = n / zero;
  endif;
  write out line;
endfor;
*inlr = *on;`,
  "total.rpgle": `**FREE
dcl-f in disk(80);
dcl-pi *n;
  most int(10);
end-pi;
dcl-ds line len(80) qualified;
  number zoned(9);
end-ds;
dcl-s count int(10);
dcl-s sum int(20);
read in line;
dow not %eof(in);
  count += 1;
  sum += line.number;
  if count = most;
    leave;
  endif;
  read in line;
enddo;
dsply (%char(count) + ' ' + %char(sum));
*inlr = *on;`,
  "relay.rpgle": `**FREE
dcl-f in disk(80);
dcl-f out disk(80) usage(*output);
dcl-ds line len(80);
end-ds;
read in line;
dow not %eof(in);
  write out line;
  read in line;
enddo;
*inlr = *on;`,
};

/** What TOTAL shows for the records 1 to `count`, by Gauss's formula. */
export const totalOf = (count) => `${count} ${(count * (count + 1)) / 2}`;

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const numbered = (count, prefix = "") =>
  Array.from(
    { length: count },
    (_, index) => prefix + String(index).padStart(8 - prefix.length, "0"),
  );
export const bytesOf = (texts) => encode(texts.join(""), 37);

/** One record in each block. */
export const SMALL = { recfm: "F", lrecl: 8, depth: 2 };

/** Writes each text as a record, after `delay` milliseconds. */
export function writer(name, file, texts, delay = 0) {
  const run = async (job) => {
    const out = (await job.openWriter("OUT")).getWriter();
    for (const text of texts) {
      if (delay) await pause(delay);
      await out.write(encode(text, 37));
    }
    await out.close();
  };
  return { name, files: { OUT: file }, run };
}

/** Adds each record to `got` as text, and then takes `delay` milliseconds. */
export function reader(name, file, got = [], delay = 0) {
  const run = async (job) => {
    for await (const record of await job.openReader("IN")) {
      got.push(decode(record, 37));
      if (delay) await pause(delay);
    }
  };
  return { name, files: { IN: file }, run };
}

/** A plain file that remembers how it was ended. */
export function memoryFile() {
  const parts = [];
  const file = {
    state: "new",
    bytes: () => Buffer.concat(parts),
    write() {
      file.state = "open";
      return {
        write: (bytes) => void parts.push(bytes.slice()),
        close: () => void Object.assign(file, { state: "complete" }),
        abort: () => void Object.assign(file, { state: "given up" }),
      };
    },
  };
  return file;
}

export const failureOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
