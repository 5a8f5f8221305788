// The commands that bind modules into programs and service programs, and update those.
import type { CompiledModule } from "../../compiler/compiled.ts";
import type { Job } from "../job.ts";
import { fitsGeneric, type QualifiedName } from "../objects/names.ts";
import { allExports, type ExportList, readBinderSource } from "../programs/binder-source.ts";
import { DEFAULT_GROUP, type Program, providerIn, unbound } from "../programs/program.ts";
import {
  BuildFault,
  creating,
  OBJECT_PARAMETERS,
  placed,
  type SourceArguments,
  sourceOf,
  sourceParameters,
} from "./building.ts";
import { type Arguments, type CommandFamily, command, completed } from "./command.ts";
import { choice, elements, name, object, text } from "./parameters.ts";

const IGNORED =
  "DETAIL ALWUPD ALWLIBUPD USRPRF AUT TGTRLS ALWRINZ STGMDL ARGOPT IPA IPACTLFILE RPLLIB SRVPGMLIB";

const SUPPLIERS = {
  BNDSRVPGM: elements(object("*LIBL", "generic", "*ALL").required(), choice("*IMMED", "*DEFER"))
    .list()
    .or("*NONE")
    .default("*NONE"),
  BNDDIR: object().list().or("*NONE").default("*NONE"),
  OPTION: text().list(),
};
const MODULES = object("*LIBL", "generic", "*ALL").list();

type Suppliers = Arguments<typeof SUPPLIERS>;

function listed<T>(value: T[] | string): T[] {
  return typeof value === "string" ? [] : value;
}

/** A generic name stands for the objects that exist, in the order of their names. */
function expanded(job: Job, type: string, names: QualifiedName[]): QualifiedName[] {
  return names.flatMap((given) => {
    if (!given.name.includes("*")) return [given];
    const all = job.objects.libraries(given.library).flatMap((library) => library.all());
    const fitting = all.filter((each) => each.type === type && fitsGeneric(each.name, given.name));
    return fitting.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  });
}

async function modulesNamed(job: Job, names: QualifiedName[]): Promise<CompiledModule[]> {
  const modules = new Set<CompiledModule>();
  for (const each of expanded(job, "*MODULE", names))
    modules.add((await job.objects.get("*MODULE", each)).value);
  return [...modules];
}

function checkDuplicates(modules: CompiledModule[], options: string[]): void {
  const owners = new Map<string, string>();
  for (const module of modules) {
    for (const { kind, name: symbol } of module.exports) {
      const owner = owners.get(symbol);
      if (owner && !options.includes(kind === "data" ? "*DUPVAR" : "*DUPPROC"))
        throw new BuildFault("CPD5D03", `both ${owner} and ${module.name} export ${symbol}`);
      owners.set(symbol, module.name);
    }
  }
}

async function bind(
  job: Job,
  program: Program,
  args: Suppliers,
  kept: QualifiedName[] = [],
): Promise<void> {
  const lenient = job.objects.isBuilding;
  const named = expanded(
    job,
    "*SRVPGM",
    listed(args.BNDSRVPGM).map(([service]) => service),
  );
  checkDuplicates(program.modules, args.OPTION);
  for (const service of lenient ? [] : named) await job.objects.get("*SRVPGM", service);
  await job.system.binder.bind(program, job, {
    services: [...kept, ...named],
    directories: listed(args.BNDDIR),
    lenient,
    leavesOpen: args.OPTION.includes("*UNRSLVREF"),
  });
}

function entryModuleOf(modules: CompiledModule[], wanted: string): CompiledModule {
  const candidates = modules.filter(
    (module) => module.entry && (wanted.startsWith("*") || module.name === wanted),
  );
  if (candidates.length === 0)
    throw new BuildFault(
      "GBR0300",
      `no module ${wanted.startsWith("*") ? "" : `${wanted} `}has a main procedure`,
    );
  if (wanted === "*ONLY" && candidates.length > 1)
    throw new BuildFault("GBR0300", "more than one module has a main procedure");
  return candidates[0];
}

function exportListFor(job: Job, program: Program, how: string, args: SourceArguments): ExportList {
  const { catalog, runtime } = job.system;
  const names = program.modules.flatMap(({ exports }) => exports.map((each) => each.name));
  if (how === "*ALL") return allExports(names, runtime.ccsid);
  const source = sourceOf(job, args, program.name, ["bnd", "binder"]);
  return readBinderSource(source, catalog.sources, runtime.ccsid);
}

function setExports(program: Program, { symbols, signatures }: ExportList): void {
  program.signatures = signatures;
  program.exports = symbols.map((symbol) => {
    const provider = providerIn(program, undefined, symbol);
    if (!provider) throw new BuildFault("CPD5CF1", `none of the modules exports ${symbol}`);
    return provider;
  });
}

async function store(job: Job, value: Program, text: string, replace: boolean): Promise<void> {
  const attribute = (value.entryModule ?? value.modules[0])?.language ?? "RPGLE";
  await job.objects.create(value.type, value, { value, attribute, text }, replace);
  completed(job, value.type === "*PGM" ? "CPC5D07" : "CPC5D0B", value.name, value.library);
}

/** A program like `old`, with these modules in the place of those of their names. */
async function updated(
  job: Job,
  old: Program,
  names: QualifiedName[] | string,
  group: string,
): Promise<Program> {
  const replacements = await modulesNamed(job, listed(names));
  const stranger = replacements.find(
    (module) => !old.modules.some((each) => each.name === module.name),
  );
  if (stranger) throw new BuildFault("GBR0301", `${old.name} has no module ${stranger.name}`);
  const modules = old.modules.map(
    (module) => replacements.find((each) => each.name === module.name) ?? module,
  );
  const entry = old.entryModule && entryModuleOf(modules, old.entryModule.name);
  if (old.group === DEFAULT_GROUP)
    throw new BuildFault("CPF5D1B", `${old.name} was created with DFTACTGRP(*YES)`);
  return { ...unbound(old, modules, entry), group: group === "*SAME" ? old.group : group };
}

const CRTPGM = command({
  summary: "Bind modules into a program",
  parameters: {
    PGM: object("*CURLIB").required(),
    MODULE: MODULES.or("*PGM").default("*PGM"),
    ENTMOD: object().or("*FIRST", "*ONLY", "*PGM").default("*FIRST"),
    ACTGRP: name("*ENTMOD", "*NEW", "*CALLER").default("*ENTMOD"),
    ...SUPPLIERS,
    ...OBJECT_PARAMETERS,
  },
  ignored: IGNORED,
  run: (args, job) =>
    creating(job, "CPF3C50", args.PGM, async () => {
      const { PGM, MODULE, ENTMOD, ACTGRP } = args;
      const target = placed(job, PGM);
      const entry = ENTMOD === "*PGM" ? target : ENTMOD;
      const modules = await modulesNamed(job, MODULE === "*PGM" ? [target] : MODULE);
      if (typeof entry !== "string" && !modules.some((module) => module.name === entry.name))
        modules.push(...(await modulesNamed(job, [entry])));
      const program = unbound(
        target,
        modules,
        entryModuleOf(modules, typeof entry === "string" ? entry : entry.name),
      );
      program.group = ACTGRP === "*ENTMOD" ? "QILE" : ACTGRP;
      await bind(job, program, args);
      await store(job, program, args.TEXT, args.REPLACE);
    }),
});

const CRTSRVPGM = command({
  summary: "Bind modules into a service program",
  parameters: {
    SRVPGM: object("*CURLIB").required(),
    MODULE: MODULES.or("*SRVPGM").default("*SRVPGM"),
    EXPORT: choice("*SRCFILE", "*ALL").default("*SRCFILE"),
    ...sourceParameters("QSRVSRC", "*SRVPGM"),
    ACTGRP: name("*CALLER").default("*CALLER"),
    ...SUPPLIERS,
    ...OBJECT_PARAMETERS,
  },
  ignored: IGNORED,
  run: (args, job) =>
    creating(job, "CPF5D05", args.SRVPGM, async () => {
      const target = placed(job, args.SRVPGM);
      const modules = await modulesNamed(job, args.MODULE === "*SRVPGM" ? [target] : args.MODULE);
      const program = { ...unbound(target, modules), group: args.ACTGRP };
      const list = exportListFor(job, program, args.EXPORT, args);
      await bind(job, program, args);
      setExports(program, list);
      await store(job, program, args.TEXT, args.REPLACE);
    }),
});

const UPDATING = {
  MODULE: MODULES.or("*NONE").required(),
  ACTGRP: name("*SAME").default("*SAME"),
  ...SUPPLIERS,
};

export const BIND_COMMANDS: CommandFamily = {
  CRTPGM,
  CRTSRVPGM,
  UPDPGM: command({
    summary: "Replace modules of a program",
    positional: 2,
    parameters: { PGM: object("*USRLIBL").required(), ...UPDATING },
    ignored: IGNORED,
    run: (args, job) =>
      creating(job, "CPF5CE0", args.PGM, async () => {
        const old = await job.objects.get("*PGM", args.PGM);
        const program = await updated(job, old.value, args.MODULE, args.ACTGRP);
        await bind(job, program, args, old.value.services);
        await store(job, program, old.text, true);
      }),
  }),
  UPDSRVPGM: command({
    summary: "Replace modules of a service program",
    positional: 2,
    parameters: {
      SRVPGM: object("*USRLIBL").required(),
      ...UPDATING,
      EXPORT: choice("*CURRENT", "*SRCFILE", "*ALL").default("*CURRENT"),
      ...sourceParameters("QSRVSRC", "*SRVPGM"),
    },
    ignored: IGNORED,
    run: (args, job) =>
      creating(job, "CPF5CE1", args.SRVPGM, async () => {
        const old = await job.objects.get("*SRVPGM", args.SRVPGM);
        const { exports, signatures, services } = old.value;
        const program = await updated(job, old.value, args.MODULE, args.ACTGRP);
        const current = { symbols: exports.map((each) => each.export.name), signatures };
        const list =
          args.EXPORT === "*CURRENT" ? current : exportListFor(job, program, args.EXPORT, args);
        await bind(job, program, args, services);
        setExports(program, list);
        await store(job, program, old.text, true);
      }),
  }),
};
