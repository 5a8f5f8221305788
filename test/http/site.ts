// A handler over programs that are given as their calculations alone.
import { readFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { createHandler } from "../../sdk/http/index.ts";
import { createSystem } from "../../sdk/index.ts";

export const fixture = (name) => readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");

/** Calculations can use `put`, `plain`, `env`, `body` and `hex`. */
export const program = (calculations, group = "'WEB'") => `**FREE
ctl-opt dftactgrp(*no) actgrp(${group});
/copy cgi
${calculations}
return;
dcl-proc put;
  dcl-pi *n; text varchar(8000) value; end-pi;
  if %len(text) > 0;
    WriteOutput(%addr(text: *data): %len(text): *omit);
  endif;
end-proc;
dcl-proc plain;
  dcl-pi *n; text varchar(7000) const; end-pi;
  put('Content-Type: text/plain' + NL + NL + text);
end-proc;
dcl-proc env;
  dcl-pi *n varchar(2000); name varchar(64) const; end-pi;
  GetEnv(buffer: %size(buffer): length: name: %len(name): *omit);
  return %subst(buffer: 1: length);
end-proc;
dcl-proc body;
  dcl-pi *n varchar(2000); end-pi;
  ReadInput(buffer: %size(buffer): length: *omit);
  return %subst(buffer: 1: length);
end-proc;
dcl-proc hex;
  dcl-pi *n varchar(4000); text varchar(2000) const; end-pi;
  dcl-s result varchar(4000);
  dcl-s at int(10);
  dcl-ds *n; character char(1); byte uns(3) pos(1); end-ds;
  for at = 1 to %len(text);
    character = %subst(text: at: 1);
    result += %subst('0123456789ABCDEF': %div(byte: 16) + 1: 1)
      + %subst('0123456789ABCDEF': %rem(byte: 16) + 1: 1);
  endfor;
  return result;
end-proc;
`;

export async function site(programs, options = {}, { sources, ...systemOptions } = {}) {
  const members = Object.entries(programs).map(([name, text]) => [`${name}.rpgle`, program(text)]);
  const system = await createSystem({
    sources: {
      "cgi.rpgleinc": fixture("cgi.rpgleinc"),
      ...Object.fromEntries(members),
      ...sources,
    },
    ...systemOptions,
  });
  const log = [];
  const handler = createHandler(system, { onLog: (entry) => log.push(entry), ...options });
  onTestFinished(() => handler.close());
  const get = (path, init, connection) =>
    handler(new Request(`http://example.test${path}`, init), connection);
  const text = async (...args) => (await get(...args)).text();
  const status = async (...args) => (await get(...args)).status;
  return { system, handler, log, get, text, status };
}

export const form = (body, type = "application/x-www-form-urlencoded") => ({
  method: "POST",
  body,
  headers: { "content-type": type },
});

export const hexOf = async (response) =>
  Buffer.from(await response.arrayBuffer())
    .toString("hex")
    .toUpperCase();

export const basic = (credentials) => ({
  headers: { authorization: `Basic ${btoa(credentials)}` },
});
