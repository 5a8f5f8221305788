// The configuration APIs of QHTTPSVR/QZHBCONF: a server's directives, read into memory and edited by handle.
import { savedLines } from "../../ccsid/saved-text.ts";
import type { Api, ApiCall, ApiFamily } from "../apis/api.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { isName } from "../objects/names.ts";
import { ErrnoError } from "../streams/errors.ts";
import { streamTreeOf } from "../streams/tree.ts";

/** The members of QUSRSYS/QATMHTTPC are the stream files of this folder. */
const FOLDER = "/QSYS.LIB/QUSRSYS.LIB/QATMHTTPC.FILE";

enum Position {
  Before = 0,
  After = 1,
  Front = 2,
  Automatic = 4,
}

interface Directive {
  handle: number;
  text: string;
  parent: Directive | undefined;
  /** With the closing brace. */
  children: Directive[];
}

interface OpenConfiguration {
  name: string;
  isLocked: boolean;
  directives: Directive[];
}

/** A part of a job. */
class Configurations {
  readonly open = new Map<number, OpenConfiguration>();
  lastHandle = 0;
}

function made(job: Job, text: string, parent: Directive | undefined): Directive {
  return { handle: ++job.parts.get(Configurations).lastHandle, text, parent, children: [] };
}

function everyDirective({ directives }: OpenConfiguration): Directive[] {
  return directives.flatMap((directive) => [directive, ...directive.children]);
}

function configurationAt(call: ApiCall): OpenConfiguration {
  const found = call.job.parts.get(Configurations).open.get(call.at(0).int());
  if (!found) throw escapeMessage("HTPA106");
  return found;
}

function directiveAt(call: ApiCall, index: number): Directive {
  const wanted = call.at(index).int();
  const found = everyDirective(configurationAt(call)).find(({ handle }) => handle === wanted);
  if (!found) throw escapeMessage("HTPA107", index + 1);
  return found;
}

/** The text of a parameter whose length is the next one. */
function lineAt(call: ApiCall, index: number, least: number): string {
  const length = call.has(index) ? call.at(index + 1).int() : 0;
  if (length < least) throw escapeMessage("CPF3C1D", index + 2);
  const text = length === 0 ? "" : call.at(index).text(length);
  if (/[\r\n\u0085]/.test(text)) throw escapeMessage("HTPA001", index + 1);
  return text;
}

function isLocked({ system }: Job, name: string): boolean {
  const open = [...system.jobs].flatMap((job) => [...job.parts.get(Configurations).open.values()]);
  return open.some((each) => each.isLocked && each.name === name);
}

function open(call: ApiCall): void {
  const { job } = call;
  const [name, locks] = [call.at(0).text(10), call.at(1).int() === 1];
  const [tree, path] = [streamTreeOf(job.system), `${FOLDER}/${name}.MBR`];
  if (!isName(name) || name.includes("/") || !tree.find(path)) throw escapeMessage("HTPA104", name);
  if (locks && isLocked(job, name)) throw escapeMessage("HTPA105", name);
  const directives: Directive[] = [];
  let block: Directive | undefined;
  for (const line of savedLines(tree.readBytes(path))) {
    const directive = made(job, line.trimEnd(), block);
    (block?.children ?? directives).push(directive);
    if (/^\s*}/.test(line)) block = undefined;
    else if (/^[^#]*{/.test(line)) block ??= directive;
  }
  const all = job.parts.get(Configurations);
  all.open.set(++all.lastHandle, { name, isLocked: locks, directives });
  call.at(2).setInt(all.lastHandle);
}

async function close(call: ApiCall): Promise<void> {
  const configuration = configurationAt(call);
  const { name } = configuration;
  if (call.at(1).int() === 1) {
    if (!configuration.isLocked) throw escapeMessage("HTPA105", name);
    const lines = everyDirective(configuration).map(({ text }) => `${text}\n`);
    await streamTreeOf(call.job.system)
      .writeText(`${FOLDER}/${name}.MBR`, lines.join(""))
      .catch((error) => {
        throw error instanceof ErrnoError ? escapeMessage("HTPA105", name) : error;
      });
  }
  call.job.parts.get(Configurations).open.delete(call.at(0).int());
}

/** Only the words that both have are compared. The case of the first never counts. */
function matches(wanted: string, text: string, casesCount: boolean): boolean {
  const [given, words] = [wanted, text].map((each): string[] => each.match(/\S+/g) ?? []);
  if (given.length > 0 && words.length === 0) return false;
  return given
    .slice(0, words.length)
    .every((word, index) =>
      casesCount && index > 0
        ? word === words[index]
        : word.toLowerCase() === words[index].toLowerCase(),
    );
}

/** `first` is the index of the value. Its length, the start, the number, the case and the result follow. */
function find(call: ApiCall, among: Directive[], first: number): void {
  const wanted = lineAt(call, first, 0);
  const start = call.has(first + 2) ? among.indexOf(directiveAt(call, first + 2)) + 1 : undefined;
  if (start === 0) throw escapeMessage(first === 1 ? "HTPA108" : "HTPA109", first + 3);
  const [number, casesCount] = [call.at(first + 3).int(), call.at(first + 4).int() === 1];
  if (number < 0) throw escapeMessage("HTPA001", first + 4);
  const matching = among.slice(start).filter(({ text }) => matches(wanted, text, casesCount));
  const found = matching.at(number - 1);
  if (!found) throw escapeMessage("HTPA110");
  call.at(first + 5).setInt(found.handle);
}

function findUnder(call: ApiCall): void {
  const main = directiveAt(call, 1);
  if (main.parent) throw escapeMessage("HTPA108", 2);
  find(call, main.children, 2);
}

function describe(call: ApiCall): void {
  const { text, parent, children } = directiveAt(call, 1);
  const room = call.at(3).int();
  if (room < 0) throw escapeMessage("CPF3C1D", 4);
  call.at(2).setText(text, Math.min(room, text.length));
  for (const [index, value] of [text.length, children.length > 0, parent !== undefined].entries())
    call.at(4 + index).setInt(Number(value));
}

/** The automatic position is the end. */
function add(call: ApiCall): void {
  const { directives } = configurationAt(call);
  const [text, position] = [lineAt(call, 1, 1), call.at(3).int()];
  const near = call.has(4) ? directiveAt(call, 4) : undefined;
  const isBeside = position === Position.Before || position === Position.After;
  if (position < 0 || position > Position.Automatic || (isBeside ? !near : near?.parent))
    throw escapeMessage("HTPA111");
  const parent = isBeside ? near?.parent : near;
  const list = parent?.children ?? directives;
  const end = list.length - Number(parent !== undefined && /^\s*}/.test(list.at(-1)?.text ?? ""));
  const inside = position === Position.Front ? 0 : end;
  const directive = made(call.job, text, parent);
  list.splice(isBeside ? list.indexOf(near as Directive) + position : inside, 0, directive);
  call.at(5).setInt(directive.handle);
}

function remove(call: ApiCall): void {
  const directive = directiveAt(call, 1);
  const list = directive.parent?.children ?? configurationAt(call).directives;
  list.splice(list.indexOf(directive), 1);
}

function replace(call: ApiCall): void {
  directiveAt(call, 1).text = lineAt(call, 2, 1);
}

const api = (count: number, run: Api["run"]): Api => ({
  parameters: [count - 1, count],
  errorCode: count - 1,
  run,
});

export const DIRECTIVE_PROCEDURES: ApiFamily = {
  QzhbAddDirective: api(7, add),
  QzhbCloseConfig: api(3, close),
  QzhbFindDirective: api(8, (call) => find(call, configurationAt(call).directives, 1)),
  QzhbFindSubdirective: api(9, findUnder),
  QzhbGetDirectiveDetail: api(8, describe),
  QzhbOpenConfig: api(4, open),
  QzhbRemoveDirective: api(3, remove),
  QzhbReplaceDirective: api(5, replace),
};
