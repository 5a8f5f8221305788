// A job's attributes and environment variables, system values, and CVTDAT.
import { sizeOf } from "../../compiler/semantics/types.ts";
import { JobLocks } from "../data/locks.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { clockDigits } from "../messages/time.ts";
import { SYSTEM_NAME } from "../objects/names.ts";
import { type CommandFamily, command } from "./command.ts";
import { DATE_FORMATS, formatDate, parseDate, parseJobDate } from "./dates.ts";
import { FIRST_SETTINGS, JobSettings, type Setting, SYSTEM_DATE_FORMAT } from "./job-settings.ts";
import {
  choice,
  data,
  elements,
  integer,
  mixedText,
  name,
  notValid,
  object,
  type Parameter,
  retrieveAll,
  returned,
  returnedAll,
  text,
  yesOrNo,
} from "./parameters.ts";
import { unsupported } from "./parse.ts";

const DAYS = ["*SUN", "*MON", "*TUE", "*WED", "*THU", "*FRI", "*SAT"];

type Getter = (job: Job) => string | number;

function libraryList(names: readonly string[]): string {
  return names.map((library) => library.padEnd(11)).join("");
}

/** YYYYMMDDhhmmss and six digits of a second. */
function dateTime({ system }: Job): string {
  const now = system.clock();
  const { year, monthDay, time } = clockDigits(now);
  return year + monthDay + time + String(now.getMilliseconds() * 1000).padStart(6, "0");
}

function utcOffset({ system }: Job): string {
  const minutes = -system.clock().getTimezoneOffset();
  const size = Math.abs(minutes);
  return (
    (minutes < 0 ? "-" : "+") + String(Math.floor(size / 60) * 100 + (size % 60)).padStart(4, "0")
  );
}

const SETTINGS = Object.keys(FIRST_SETTINGS) as Setting[];

const ATTRIBUTES = {
  JOB: ({ attributes }) => attributes.name,
  USER: ({ attributes }) => attributes.user,
  NBR: ({ attributes }) => attributes.number,
  CURUSER: ({ attributes }) => attributes.user,
  TYPE: ({ attributes }) => (attributes.type === "batch" ? "0" : "1"),
  SUBTYPE: () => "*",
  SYSLIBL: ({ objects }) => libraryList(objects.libraryList.system),
  CURLIB: ({ objects }) => objects.libraryList.current ?? "*NONE",
  USRLIBL: ({ objects }) => libraryList(objects.libraryList.user),
  ASPGRP: () => "*NONE",
  ENDSTS: ({ requester }) => (requester.shutdown?.aborted ? "1" : "0"),
  SRTSEQ: () => "*HEX",
  SRTSEQLIB: () => "",
  CCSID: ({ runtime }) => runtime.ccsid,
  DFTCCSID: ({ runtime }) => runtime.ccsid,
  DATE: ({ attributes, parts }) =>
    formatDate(attributes.date, parts.get(JobSettings).dateFormat, ""),
  CYMDDATE: ({ attributes }) => clockDigits(attributes.date).centuryDate,
  DATETIME: dateTime,
  DAYOFWEEK: ({ attributes }) => DAYS[attributes.date.getDay()],
  TIMOFFSET: ({ system }) => 0 - system.clock().getTimezoneOffset(),
  YEAROFS: () => 0,
  ACGCDE: () => "",
  SWS: ({ attributes }) => attributes.switches,
  DFTWAIT: ({ parts }) => parts.get(JobLocks).defaultWait,
  ...(Object.fromEntries(
    SETTINGS.map((key) => [key, ({ parts }: Job) => parts.get(JobSettings).values[key]]),
  ) as Record<Setting, Getter>),
} satisfies Record<string, Getter>;

const clockPart =
  (start: number, end: number): Getter =>
  (job) =>
    dateTime(job).slice(start, end);

const SYSTEM_VALUES: Record<string, Getter | undefined> = {
  QCCSID: ({ runtime }) => runtime.ccsid,
  QCENTURY: ({ system }) => clockDigits(system.clock()).centuryDate[0],
  QCNTRYID: () => FIRST_SETTINGS.CNTRYID,
  QCURSYM: () => "$",
  QDATE: ({ system }) => formatDate(system.clock(), SYSTEM_DATE_FORMAT, ""),
  QDATETIME: dateTime,
  QDATFMT: () => SYSTEM_DATE_FORMAT.slice(1),
  QDATSEP: () => FIRST_SETTINGS.DATSEP,
  QDAY: clockPart(6, 8),
  QDAYOFWEEK: ({ system }) => DAYS[system.clock().getDay()],
  QDECFMT: () => FIRST_SETTINGS.DECFMT,
  QHOUR: clockPart(8, 10),
  QLANGID: () => FIRST_SETTINGS.LANGID,
  QLEAPADJ: () => 0,
  QMINUTE: clockPart(10, 12),
  QMONTH: clockPart(4, 6),
  QSECOND: clockPart(12, 14),
  QSYSLIBL: ({ objects }) =>
    objects.libraryList.system.map((library) => library.padEnd(10)).join(""),
  QTIME: clockPart(8, 17),
  QTIMSEP: () => FIRST_SETTINGS.TIMSEP,
  QUTCOFFSET: utcOffset,
  QYEAR: clockPart(2, 4),
};

export const switches = text().map((mask, reading) =>
  /^[01X]{8}$/.test(mask) ? mask : notValid(mask, reading, "eight of 0, 1 and X"),
);

export function switched(old: string, mask: string): string {
  return mask.replace(/X/g, (_, index) => old[index]);
}

const COMPOUND_SETTINGS = ["LOGLVL", "LOGSEV", "LOGTYPE", "OUTQ", "OUTQLIB", "DATFMT"];
const PLAIN_SETTINGS = SETTINGS.filter((key) => !COMPOUND_SETTINGS.includes(key));

function changeSettings(job: Job, changes: Partial<Record<Setting, string | undefined>>): void {
  const { values } = job.parts.get(JobSettings);
  for (const key of SETTINGS) {
    const value = changes[key] ?? "*SAME";
    if (value === "*SYSVAL" || value === "*USRPRF") values[key] = FIRST_SETTINGS[key];
    else if (value !== "*SAME") values[key] = value === "*BLANK" ? " " : value;
  }
}

const CHGJOB = command({
  summary: "Change this job's date, switches and other attributes",
  parameters: {
    JOB: text().default("*"),
    DATE: text().default("*SAME"),
    DATFMT: choice("*SAME", "*SYSVAL", "*YMD", "*MDY", "*DMY", "*JUL"),
    SWS: switches.or("*SAME").default("*SAME"),
    DFTWAIT: integer(1, 9_999_999).or("*SAME", "*NOMAX").default("*SAME"),
    CCSID: integer(1, 65535).or("*SAME", "*USRPRF", "*SYSVAL", "*HEX"),
    LOG: elements(text(), text(), text()).default("*SAME"),
    OUTQ: object().or("*SAME", "*USRPRF", "*DEV", "*WRKSTN"),
    ...(Object.fromEntries(PLAIN_SETTINGS.map((key) => [key, data])) as Record<
      "DATSEP",
      Parameter<string>
    >),
  },
  ignored: "JOBPTY OUTPTY JOBQ WLCGRP CPUTIME MAXTMPSTG PRCRSCPTY DUPJOBOPT",
  unbuilt: "SCDDATE SCDTIME SRTSEQ",
  run({ JOB, DATE, SWS, DFTWAIT, CCSID, LOG: [LOGLVL, LOGSEV, LOGTYPE], OUTQ, ...plain }, job) {
    const { attributes, parts, runtime } = job;
    if (JOB !== "*" && JOB !== job.name) throw unsupported("changing another job");
    if (CCSID === "*HEX" || (typeof CCSID === "number" && CCSID !== runtime.ccsid))
      throw unsupported(`changing a job's CCSID from ${runtime.ccsid} to ${CCSID}`);
    if (DATE !== "*SAME") attributes.date = parseJobDate(DATE, parts.get(JobSettings).dateFormat);
    if (SWS !== "*SAME") attributes.switches = switched(attributes.switches, SWS);
    if (DFTWAIT !== "*SAME") parts.get(JobLocks).defaultWait = DFTWAIT === "*NOMAX" ? -1 : DFTWAIT;
    const queue = typeof OUTQ === "object" ? { OUTQ: OUTQ.name, OUTQLIB: OUTQ.library } : { OUTQ };
    const trimmed = Object.entries(plain).map(([key, value]) => [
      key,
      value && (value.trimEnd() || " "),
    ]);
    changeSettings(job, { ...Object.fromEntries(trimmed), LOGLVL, LOGSEV, LOGTYPE, ...queue });
  },
});

const dateFormat = choice("*JOB", "*SYSVAL", ...DATE_FORMATS).default("*JOB");

const CVTDAT = command({
  summary: "Convert a date to another format",
  positional: 5,
  parameters: {
    DATE: text().required(),
    TOVAR: returned.required(),
    FROMFMT: dateFormat,
    TOFMT: dateFormat,
    TOSEP: choice("*JOB", "*SYSVAL", "*NONE", "*BLANK", "", "/", "-", ".", ",").default("*JOB"),
  },
  run({ DATE, TOVAR, FROMFMT, TOFMT, TOSEP }, job) {
    const settings = job.parts.get(JobSettings);
    const [from, to] = [FROMFMT, TOFMT].map((format) =>
      format === "*JOB" ? settings.dateFormat : format === "*SYSVAL" ? SYSTEM_DATE_FORMAT : format,
    );
    const separators: Record<string, string | undefined> = {
      "*JOB": settings.values.DATSEP,
      "*SYSVAL": FIRST_SETTINGS.DATSEP,
      "*NONE": "",
      "*BLANK": " ",
      "": " ",
    };
    const result = formatDate(parseDate(DATE, from), to, separators[TOSEP] ?? TOSEP);
    if (result.length > sizeOf(TOVAR.type)) throw escapeMessage("CPF0554", result);
    TOVAR.set(result);
  },
});

const variable = {
  ENVVAR: mixedText
    .map((value, reading) =>
      /^[^= ]+$/.test(value) ? value : notValid(value, reading, "a name with no = or blank"),
    )
    .required(),
  VALUE: mixedText.default("*NULL"),
};
const level = choice("*JOB", "*SYS").map((value) => {
  if (value === "*SYS") throw unsupported("an environment variable with LEVEL(*SYS)");
  return value;
});

export const JOB_ATTRIBUTE_COMMANDS: CommandFamily = {
  ADDENVVAR: command({
    summary: "Add an environment variable",
    positional: 2,
    parameters: { ...variable, LEVEL: level, REPLACE: yesOrNo.default("*NO") },
    ignored: "CCSID",
    run({ ENVVAR, VALUE, REPLACE }, { attributes: { environment } }) {
      if (environment.has(ENVVAR) && !REPLACE) throw escapeMessage("CPFA980", ENVVAR);
      environment.set(ENVVAR, /^\*NULL$/i.test(VALUE) ? "" : VALUE);
    },
  }),
  CHGENVVAR: command({
    summary: "Change an environment variable",
    positional: 2,
    parameters: { ...variable, VALUE: mixedText.default("*SAME"), LEVEL: level },
    ignored: "CCSID",
    run({ ENVVAR, VALUE }, { attributes: { environment } }) {
      if (!environment.has(ENVVAR)) throw escapeMessage("CPFA981", ENVVAR);
      if (!/^\*SAME$/i.test(VALUE)) environment.set(ENVVAR, /^\*NULL$/i.test(VALUE) ? "" : VALUE);
    },
  }),
  CHGJOB,
  CVTDAT,
  RMVENVVAR: command({
    summary: "Remove an environment variable",
    parameters: { ENVVAR: variable.ENVVAR, LEVEL: level },
    run({ ENVVAR }, { attributes: { environment } }) {
      if (/^\*ALL$/i.test(ENVVAR)) environment.clear();
      else if (!environment.delete(ENVVAR)) throw escapeMessage("CPFA981", ENVVAR);
    },
  }),
  RTVJOBA: command({
    summary: "Get this job's attributes",
    positional: 3,
    parameters: returnedAll(ATTRIBUTES),
    unbuilt: "JOBMSGQMX RTNCDE TIMZON TIMZONABBR TIMZONFULL SBMMSGQ SBMMSGQLIB THDRSCAFN RSCAFNGRP",
    run: (args, job) => retrieveAll(ATTRIBUTES, args, job),
  }),
  RTVNETA: command({
    summary: "Get the system's name",
    parameters: { SYSNAME: returned, LCLLOCNAME: returned, LCLCPNAME: returned },
    unbuilt:
      "PNDSYSNAME LCLNETID DFTMODE NODETYPE NETSERVER MSGQ MSGQLIB OUTQ OUTQLIB JOBACN DDMACC PCSACC",
    run(args) {
      for (const each of Object.values(args)) each?.set(SYSTEM_NAME);
    },
  }),
  RTVSYSVAL: command({
    summary: `Get a system value: ${Object.keys(SYSTEM_VALUES).join(", ")}`,
    positional: 2,
    parameters: { SYSVAL: name().required(), RTNVAR: returned.required() },
    run({ SYSVAL, RTNVAR }, job) {
      const value = SYSTEM_VALUES[SYSVAL];
      if (!value) throw unsupported(`the system value ${SYSVAL}`);
      RTNVAR.set(value(job));
    },
  }),
};
