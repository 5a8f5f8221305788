// Server-side includes (GC41-5435, chapter 9).
import strftime from "strftime";
import { UTF_8 } from "../ccsid/catalog.ts";
import { unescaped } from "../system/cgi/form.ts";
import { type Document, findDocument } from "./documents.ts";
import type { Exchange, Inclusion } from "./exchange.ts";
import { INCLUDES_TYPE } from "./head.ts";
import { LONGEST_PAGE } from "./output.ts";
import { Refusal } from "./refusal.ts";
import { escapedPath, normalisedPath } from "./rules.ts";
import type { Settings } from "./settings.ts";

const DEEPEST = 10;
/** Of one page with all that it includes, since a few files can include each other very often. */
const MOST_DIRECTIVES = 10_000;
const TAG = /\s*(\w+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|(\S+))/sy;
const ESCAPES: Record<string, string | undefined> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const CONFIGURATION = {
  errmsg: "[an error occurred while processing this directive]",
  cmntmsg: "[the following was extra in the directive]",
  sizefmt: "abbrev",
  timefmt: "%a, %d %b-%Y %T %Z",
};

export interface IncludeHost {
  settings: Settings;
  /** The text that a path of this server gives. */
  fetch(exchange: Exchange, onlyProgram: boolean): Promise<{ text: string; modified?: Date }>;
  /** The document that it leads to. */
  locate(exchange: Exchange): Promise<Document>;
}

/** A file, or a program's output. */
interface Source {
  /** From SSI_ROOT. */
  path: string;
  modified: Date | undefined;
  variables: Map<string, string>;
  depth: number;
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/"));
}

function htmlText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export class Page {
  private readonly configuration = { ...CONFIGURATION };
  private readonly shared: Inclusion;
  /** The latest of the page and what programs that it ran have said. */
  modified: Date | undefined;

  /** `document` is missing for a program's output, which has no folder for `file` to name. */
  constructor(
    private readonly host: IncludeHost,
    private readonly exchange: Exchange,
    private readonly environment: Map<string, string>,
    private readonly document?: Document,
  ) {
    this.shared = exchange.inclusion ?? { globals: new Map(), directives: 0, size: 0 };
    this.modified = document?.modified;
  }

  render(text: string): Promise<string> {
    const path = this.document?.path ?? this.environment.get("SCRIPT_NAME") ?? "/";
    const { modified } = this;
    const name = path.slice(path.lastIndexOf("/"));
    return this.expand(text, { path: name, modified, variables: new Map(), depth: 0 });
  }

  private async expand(text: string, source: Source): Promise<string> {
    let result = "";
    this.count(text);
    for (let at = 0; ; ) {
      const start = text.indexOf("<!--#", at);
      const end = start < 0 ? -1 : text.indexOf("-->", start);
      if (end < 0) return result + text.slice(at);
      if (++this.shared.directives > MOST_DIRECTIVES)
        throw new RangeError(`the page has more than ${MOST_DIRECTIVES} directives`);
      result += text.slice(at, start) + (await this.attempt(text.slice(start + 5, end), source));
      at = end + 3;
    }
  }

  private count(text: string): string {
    this.shared.size += text.length;
    if (this.shared.size > 2 * LONGEST_PAGE) throw new RangeError("the page grows too long");
    return text;
  }

  private async attempt(directive: string, source: Source): Promise<string> {
    try {
      return await this.carryOut(directive, source);
    } catch (error) {
      if (error instanceof RangeError) throw error;
      const why = error instanceof Refusal ? `status ${error.status}` : (error as Error).message;
      const message = `${source.path}: #${directive.trim().slice(0, 200)}: ${why}`;
      this.host.settings.log({ message, path: this.exchange.path });
      return this.configuration.errmsg;
    }
  }

  private async carryOut(directive: string, source: Source): Promise<string> {
    const [name] = /^\w*/.exec(directive) as RegExpExecArray;
    const tags = new Map<string, string>();
    let end = name.length;
    for (;;) {
      TAG.lastIndex = end;
      const tag = TAG.exec(directive);
      if (!tag) break;
      end = TAG.lastIndex;
      tags.set(tag[1].toLowerCase(), this.substituted(tag[2] ?? tag[3], source));
    }
    const extra = directive.slice(end).trim();
    const result = await this.result(name.toLowerCase(), tags, source);
    return extra ? `${result}<!--${this.configuration.cmntmsg} ${extra} -->` : result;
  }

  private async result(name: string, tags: Map<string, string>, source: Source): Promise<string> {
    const tag = (wanted: string): string => tags.get(wanted) ?? missing(wanted);
    switch (name) {
      case "config":
        for (const [key, value] of tags) {
          if (!Object.hasOwn(CONFIGURATION, key)) throw new Error(`${key} is not a tag of config`);
          this.configuration[key as keyof typeof CONFIGURATION] = value;
        }
        return "";
      case "set":
      case "global":
        (name === "set" ? source.variables : this.shared.globals).set(tag("var"), tag("value"));
        return "";
      case "echo":
        return this.count(this.variable(tag("var"), source, htmlText) ?? "(None)");
      case "exec":
        return this.fetched(tag("cgi"), true);
      case "include":
        return tags.has("virtual")
          ? this.fetched(tag("virtual"), false)
          : this.included(tag("file"), source);
      case "fsize":
      case "flastmod": {
        const { size, modified } = tags.has("virtual")
          ? await this.host.locate(this.inner(tag("virtual")))
          : this.file(tag("file"), source)[0];
        return name === "fsize" ? this.size(size) : (this.time(modified) ?? "(None)");
      }
      default:
        throw new Error("there is no such directive");
    }
  }

  /** What a client can choose is made safe on its way into a variable too, since `echo` trusts those. */
  private substituted(text: string, source: Source): string {
    const inert = (value: string): string =>
      value.replace(/[<>"']/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
    return text.replace(/\\(.)|&([^&;\s\\]+);/gs, (_, escaped: string | undefined, name: string) =>
      escaped === undefined
        ? this.count(this.variable(name, source, inert) ?? "")
        : (ESCAPES[escaped] ?? escaped),
    );
  }

  /** The page's own variables are markup. Those of the request go through `safe`. */
  private variable(
    name: string,
    source: Source,
    safe: (text: string) => string,
  ): string | undefined {
    const own = source.variables.get(name) ?? this.shared.globals.get(name);
    if (own !== undefined) return own;
    const value = this.builtIn(name, source) ?? this.environment.get(name);
    return value && safe(value);
  }

  private builtIn(name: string, source: Source): string | undefined {
    const { exchange, document } = this;
    const values: Record<string, () => string | undefined> = {
      DATE_GMT: () => this.time(this.host.settings.system.clock(), strftime.utc()),
      DATE_LOCAL: () => this.time(this.host.settings.system.clock()),
      DOCUMENT_NAME: () =>
        (document?.path ?? this.environment.get("SCRIPT_NAME"))?.split("/").pop(),
      DOCUMENT_URI: () => exchange.target.split("?")[0],
      LAST_MODIFIED: () => this.time(source.modified),
      QUERY_STRING_UNESCAPED: () => (document ? undefined : unescaped(exchange.query, UTF_8)),
      SSI_DIR: () => folderOf(source.path) || "/",
      SSI_FILE: () => source.path.split("/").pop(),
      SSI_ROOT: () => document && (folderOf(document.path) || "/"),
    };
    return Object.hasOwn(values, name) ? values[name]() : undefined;
  }

  private time(
    date: Date | undefined,
    format: typeof strftime | ReturnType<typeof strftime.utc> = strftime,
  ): string | undefined {
    return (
      date &&
      format(
        this.configuration.timefmt.replace(/%%|(%)[EO]/g, (all, mark) => mark ?? all),
        date,
      )
    );
  }

  private size(bytes: number): string {
    if (this.configuration.sizefmt.toLowerCase() === "bytes") return String(bytes);
    return bytes < 1 << 20 ? `${Math.ceil(bytes / 1024)}K` : `${Math.round(bytes / (1 << 20))}M`;
  }

  /** The document, and its path from SSI_ROOT. */
  private file(given: string, source: Source): [Document, string] {
    if (!this.document) throw new Error("a program's output has no folder; use virtual");
    const joined = given.startsWith("/") ? given : `${folderOf(source.path)}/${given}`;
    // Under a made-up top folder, a path that climbs out of the root shows.
    const top = normalisedPath(escapedPath(`/\uffff${joined}`));
    if (!top.startsWith("/\uffff/")) throw new Error("the file lies outside SSI_ROOT");
    const path = top.slice(2);
    const found = findDocument(folderOf(this.document.path) + path, this.host.settings);
    if (found === "folder") throw new Error("it is a folder");
    return [found, path];
  }

  private async included(given: string, source: Source): Promise<string> {
    if (source.depth === DEEPEST) throw new Error(`includes are nested more than ${DEEPEST} deep`);
    const [document, path] = this.file(given, source);
    const text = await document.text();
    if (document.type !== INCLUDES_TYPE && document.type !== "text/html") return this.count(text);
    const variables = new Map(Object.entries({ SSI_INCLUDE: given, SSI_PARENT: source.path }));
    return this.expand(text, {
      path,
      modified: document.modified,
      variables,
      depth: source.depth + 1,
    });
  }

  private inner(target: string): Exchange {
    const base = target.startsWith("/") ? "" : `${escapedPath(folderOf(this.exchange.path))}/`;
    const inner = this.exchange.within(base + target);
    inner.inclusion = this.shared;
    return inner;
  }

  private async fetched(target: string, onlyProgram: boolean): Promise<string> {
    const { text, modified } = await this.host.fetch(this.inner(target), onlyProgram);
    if (onlyProgram && modified && !(this.modified && this.modified > modified))
      this.modified = modified;
    return this.count(text);
  }
}

function missing(tag: string): never {
  throw new Error(`the tag ${tag} is missing`);
}
