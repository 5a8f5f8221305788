// What CHGJOB sets and RTVJOBA gives, beyond the attributes that the rest of the system uses.
import type { DateFormat } from "./dates.ts";

export const SYSTEM_DATE_FORMAT: DateFormat = "*MDY";

/** By RTVJOBA's keyword, with the values that IBM i is shipped with. */
export const FIRST_SETTINGS = {
  LOGLVL: "4",
  LOGSEV: "0",
  LOGTYPE: "*NOLIST",
  LOGCLPGM: "*NO",
  LOGOUTPUT: "*JOBEND",
  JOBMSGQFL: "*NOWRAP",
  INQMSGRPY: "*RQD",
  STSMSG: "*NORMAL",
  BRKMSG: "*NORMAL",
  DEVRCYACN: "*DSCMSG",
  PRTDEV: "PRT01",
  OUTQ: "*DEV",
  OUTQLIB: "",
  SPLFACN: "*KEEP",
  PRTTXT: "",
  PRTKEYFMT: "*NONE",
  LANGID: "ENU",
  CNTRYID: "US",
  CHRIDCTL: "*DEVD",
  DECFMT: "",
  DATFMT: SYSTEM_DATE_FORMAT as string,
  DATSEP: "/",
  TIMSEP: ":",
  RUNPTY: "20",
  TIMESLICE: "2000",
  PURGE: "*YES",
  DDMCNV: "*KEEP",
  TSEPOOL: "*NONE",
};

export type Setting = keyof typeof FIRST_SETTINGS;

export class JobSettings {
  values = { ...FIRST_SETTINGS };

  get dateFormat(): DateFormat {
    return this.values.DATFMT as DateFormat;
  }
}
