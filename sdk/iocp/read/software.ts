// The statements that IOCP skips and HCD reads: operating systems and switches.
import type { Statement } from "../deck/syntax.ts";
import type { Findings } from "../findings.ts";
import type { Configuration, OsConfiguration, OsDevice, Switch } from "../model.ts";
import { compact, Fields } from "./fields.ts";
import {
  BYTE,
  byteGroups,
  choice,
  DEVICE_NUMBER,
  FLAG,
  NAME,
  QUOTED,
  range,
  ranges,
  several,
  UNIT,
} from "./values.ts";

/** The operands of IODEVICE that are meant for the operating system. */
export const OS_PARAMETERS =
  "FEATURE DYNAMIC OFFLINE LIBRARY LOCANY AUTOSW WLMPAV ADAPTER SETADDR TCU OPTCHAN NUMSECT ERRTAB DEVTYPE PCU AP EXPBFR OBRCNT GCU IOREQUE USERPRM".split(
    " ",
  );

const DEVICES = range(DEVICE_NUMBER, 65536);
const VM_PARAMETERS = [
  "OFFLINE",
  "SHARED",
  "MDC",
  "UIRATE",
  "CLASS",
  "MODEL",
  "FEATURE",
  "DPS",
  "SET",
];

export class SoftwareReader {
  private readonly configuration: Configuration;
  private readonly findings: Findings;
  private current?: OsConfiguration;
  private edt = "00";
  /** Devices that came before any statement of an operating system. */
  private readonly waiting: OsDevice[] = [];

  constructor(configuration: Configuration, findings: Findings) {
    this.configuration = configuration;
    this.findings = findings;
  }

  get isOpen(): boolean {
    return this.current !== undefined;
  }

  private open(id: string, type: OsConfiguration["type"]): OsConfiguration {
    const { osConfigurations } = this.configuration;
    this.current = osConfigurations.find((each) => each.id === id);
    if (this.current) return this.current;
    this.current = { id, type, devices: this.waiting.splice(0), esoterics: [], consoles: [] };
    osConfigurations.push(this.current);
    return this.current;
  }

  private system(type: OsConfiguration["type"]): OsConfiguration {
    return this.current ?? this.open("00", type);
  }

  device(statement: Statement, device: OsDevice): void {
    (this.current?.devices ?? this.waiting).push(this.findings.defined(compact(device), statement));
  }

  /** Devices with parameters for an operating system imply one. Gives those that none took. */
  finish(): OsDevice[] {
    if (this.waiting.some((device) => device.parameters)) this.system("MVS");
    return this.waiting;
  }

  read(statement: Statement): void {
    const fields = (...keywords: string[]): Fields =>
      new Fields(statement, { keywords }, this.findings);
    if (statement.verb === "IOCONFIG") this.configurationId(fields("ID", "NAME", "TYPE", "DESC"));
    else if (statement.verb === "EDT")
      this.edt = fields("ID", "DESC", "DEVPREF").required("ID", NAME) ?? this.edt;
    else if (statement.verb === "UNITNAME") this.esoteric(fields("NAME", "VIO", "UNIT", "TOKEN"));
    else if (statement.verb === "NIPCON") this.consoles(fields("DEVNUM"));
    else if (statement.verb === "RDEVICE")
      this.realDevice(fields("DEVNO", "DEVTYPE", ...VM_PARAMETERS));
    else
      this.switch(fields("SWID", "ADDRESS", "PORT", "UNIT", "MODEL", "SERIAL", "DESC", "SWPORT"));
  }

  private configurationId(fields: Fields): void {
    const id = fields.optional("NAME", NAME) ?? fields.required("ID", NAME);
    this.edt = "00";
    if (id) this.open(id, fields.optional("TYPE", choice("MVS", "VM")) ?? "MVS");
  }

  private esoteric(fields: Fields): void {
    const name = fields.required("NAME", NAME);
    const [vio = false, devices = []] = [
      fields.optional("VIO", FLAG),
      fields.optional("UNIT", ranges(DEVICES)),
    ];
    if (!name) return;
    const system = this.system("MVS");
    system.esoterics = system.esoterics.filter(
      (each) => each.name !== name || each.edt !== this.edt,
    );
    system.esoterics.push(
      this.findings.defined({ name, edt: this.edt, vio, devices }, fields.statement),
    );
  }

  private consoles(fields: Fields): void {
    const consoles = fields.required("DEVNUM", several("a list of device numbers", DEVICE_NUMBER));
    if (consoles) this.system("MVS").consoles = consoles;
  }

  private realDevice(fields: Fields): void {
    const [numbers, unit] = [fields.required("DEVNO", DEVICES), fields.required("DEVTYPE", UNIT)];
    if (!numbers || !unit) return;
    this.system("VM").type = "VM";
    this.device(fields.statement, {
      number: numbers.first,
      count: numbers.count,
      unit,
      parameters: fields.kept(VM_PARAMETERS),
    });
  }

  private switch(fields: Fields): void {
    const [id, type] = [fields.required("SWID", BYTE), fields.required("UNIT", UNIT)];
    if (!id || !type) return;
    const model = fields.optional("MODEL", NAME);
    const chains = fields.optional("SWPORT", byteGroups("((port,switch,port),...)", 3));
    const item: Switch = compact({
      id,
      unit: model ? `${type}-${model}` : type,
      address: fields.optional("ADDRESS", BYTE),
      ports: (fields.optional("PORT", byteGroups("((first,last),...)", 2)) ?? [["00", "FF"]]) as [
        string,
        string,
      ][],
      chains: chains?.map(([port, other, otherPort]) => ({
        port,
        to: { switch: other, port: otherPort },
      })),
      serial: fields.optional("SERIAL", QUOTED),
      description: fields.optional("DESC", QUOTED),
    });
    this.configuration.switches.push(this.findings.defined(item, fields.statement));
  }
}
