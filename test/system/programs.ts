// Prototypes and set-up that the tests of the ILE model share.
import { onTestFinished } from "vitest";
import { createSystem } from "../../sdk/index.ts";

/** The system's message and condition APIs, as programs commonly declare them. */
export const APIS = `
  dcl-ds error qualified; provided int(10) inz(%size(error)); available int(10); id char(7); *n char(1); data char(80); end-ds;
  dcl-s raise int(10) inz(0); dcl-s key char(4);
  dcl-pr send extpgm('QMHSNDPM'); *n char(7) const; *n char(20) const; *n char(200) const; *n int(10) const;
    *n char(10) const; *n char(10) const; *n int(10) const; *n char(4); *n char(4) options(*varsize); end-pr;
  dcl-pr receive extpgm('QMHRCVPM'); *n char(8) options(*varsize); *n int(10) const; *n char(8) const; *n char(10) const;
    *n int(10) const; *n char(10) const; *n char(4) const; *n int(10) const; *n char(10) const; *n char(4) options(*varsize); end-pr;
  dcl-ds escapes; *n int(10) inz(0); end-ds;
  dcl-ds got qualified; returned int(10); available int(10); severity int(10); id char(7); type char(2); key char(4);
    file char(10); dataLength int(10) pos(81); textLength int(10) pos(89); helpLength int(10) pos(97); rest char(3000) pos(113); end-ds;
  dcl-ds token_t qualified template; severity int(5); number char(2); *n char(1); prefix char(3); key char(4); end-ds;
  dcl-pr CEEHDLR extproc(*dclcase); *n pointer(*proc) const; *n pointer const; *n char(12) options(*omit); end-pr;
  dcl-pr CEEHDLU extproc(*dclcase); *n pointer(*proc) const; *n char(12) options(*omit); end-pr;
  dcl-pr CEEMRCR extproc(*dclcase); *n int(10) const; *n char(12) options(*omit); end-pr;
  dcl-pr CEERTX extproc(*dclcase); *n pointer(*proc) const; *n pointer const options(*omit); *n char(12) options(*omit); end-pr;
  dcl-pr CEEUTX extproc(*dclcase); *n pointer(*proc) const; *n char(12) options(*omit); end-pr;
  dcl-pr CEE4RAGE extproc(*dclcase); *n pointer(*proc) const; *n char(12) options(*omit); end-pr;
  dcl-pr CEETREC extproc(*dclcase); *n int(10) const options(*omit); *n int(10) const options(*omit); end-pr;`;

export function free(text) {
  return `**FREE\n${text}`;
}

/** A job that ends with the test. `cl` runs commands in it, and gives the lines that they showed. */
export async function jobWith(sources, options = {}) {
  const job = (await createSystem({ sources, ...options })).createJob();
  onTestFinished(() => job.end());
  const cl = async (...commands) => {
    const lines = [];
    for (const command of commands) lines.push(...(await job.command(command)).output);
    return lines;
  };
  return { job, cl };
}

export function failure(call) {
  return call.then(
    () => Promise.reject(new Error("the call did not fail")),
    (error) => error,
  );
}

export function ids({ jobLog }) {
  return jobLog.filter(({ id }) => id).map(({ id }) => id);
}
