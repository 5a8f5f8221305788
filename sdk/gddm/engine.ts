// The state of one instance of GDDM, from FSINIT to FSTERM, and its ties to the world outside.
import type { Chart } from "./charts/chart.ts";
import { CodePage, DEFAULT_CODE_PAGE } from "./code-page.ts";
import { Device } from "./device/device.ts";
import { STANDARD_FIELD } from "./device/fields.ts";
import type { GraphicsField } from "./device/graphics-field.ts";
import { PROFILES, type Profile, processingFor } from "./device/models.ts";
import type { Page } from "./device/page.ts";
import type { Values } from "./display/attributes.ts";
import type { Drawing } from "./display/drawing.ts";
import {
  type Cause,
  type ErrorRecord,
  fail,
  MESSAGE_NUMBERS,
  NO_ERROR,
  Severity,
  severityOf,
} from "./errors.ts";
import type { GdfReader } from "./gdf/read.ts";
import { Images } from "./images/images.ts";
import type { FileStore, GddmOptions } from "./options.ts";
import { User } from "./user.ts";

export type ErrorExit = (record: ErrorRecord) => void;

/** What FSTERM forgets. */
export class Work {
  readonly devices = new Map<number, Device>();
  primary: Device | undefined;
  alternate: Device | undefined;
  readonly images = new Images();
  chart: Chart | undefined;
  /** The drawing defaults, and those being defined between GSDEFS and GSDEFE. */
  defaults: Values = {};
  newDefaults: Values | undefined;
  pushesAttributes = true;
  fieldDefaults = STANDARD_FIELD;
  /** Keeps GSPUT's place in an image that runs over several calls. */
  gdfReader: GdfReader | undefined;
  exit: ErrorExit | undefined;
  /** In the profile's own scale. */
  threshold: number | undefined;
}

export class Engine {
  readonly options: GddmOptions;
  readonly profile: Profile;
  readonly files: FileStore;
  user: User;
  work = new Work();
  isStarted = false;
  /** Counts the changes to defaults, symbol sets and colour tables. */
  lookRevision = 0;
  /** The name of the call that is running. */
  call = "";
  lastError = NO_ERROR;
  #codePage: CodePage | undefined;
  #inExit = false;

  constructor(options: GddmOptions) {
    this.options = options;
    this.profile = PROFILES[options.profile ?? "mainframe"];
    this.files = options.files ?? new Map();
    this.user = new User(options);
  }

  get codePage(): CodePage {
    this.#codePage ??= new CodePage(DEFAULT_CODE_PAGE);
    return this.#codePage;
  }

  set codePage(codePage: CodePage) {
    this.#codePage = codePage;
  }

  /** The primary device. By default it is the user's screen, as device 0. */
  get device(): Device {
    this.work.primary ??= this.work.devices.get(0) ?? this.#openScreen();
    return this.work.primary;
  }

  get page(): Page {
    return this.device.partition.pages.current;
  }

  get graphics(): GraphicsField {
    return this.page.graphics;
  }

  get drawing(): Drawing {
    return this.page.graphics.drawing;
  }

  readFile(name: string, type: string): Uint8Array {
    const key = fileKey(name, type);
    return this.files.get(key) ?? fail("missing", `file ${key} does not exist`);
  }

  writeFile(name: string, type: string, data: Uint8Array, protect: boolean): void {
    const key = fileKey(name, type);
    if (protect && this.files.get(key)) fail("duplicate", `file ${key} exists already`);
    this.files.set(key, data);
  }

  /** Makes the error record, and runs the exit if the severity reaches its threshold. */
  report(cause: Cause, message: string): void {
    const { messagePrefix, severityStep } = this.profile;
    const level = severityOf(cause) / Severity.Warning;
    const number = MESSAGE_NUMBERS[cause];
    const id = `${messagePrefix}${String(number).padStart(4, "0")} ${"IWESU"[level]}`;
    const { call } = this;
    const record = { severity: level * severityStep, number, call, text: `${id} ${message}` };
    if (level > 0) this.lastError = record;
    if (record.severity < (this.work.threshold ?? severityStep) || this.#inExit) return;
    this.#inExit = true;
    try {
      (this.work.exit ?? this.options.onError ?? warnOnConsole)(record);
    } finally {
      this.#inExit = false;
      this.call = call;
    }
  }

  #openScreen(): Device {
    const opening = { id: 0, family: 1, token: "*", options: [], names: [] };
    const device = new Device(opening, processingFor(this.profile.display, []));
    this.work.devices.set(0, device);
    return device;
  }
}

function warnOnConsole({ call, text }: ErrorRecord): void {
  console.warn(`${call}: ${text}`);
}

/** Names are checked, so that a store may use them as the names of files. */
export function fileKey(name: string, type: string): string {
  if (/^[\w$#@-]{1,10}$/.test(name)) return `${name.toUpperCase()}.${type}`;
  return fail("argument", `'${name}' is not a name of up to 10 letters, digits and $ # @ _ -`);
}
