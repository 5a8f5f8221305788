// CRTCMD.
import { creating, placed, sourceOf, sourceParameters } from "./building.ts";
import { type CommandFamily, command, completed } from "./command.ts";
import { description, integer, object, yesOrNo } from "./parameters.ts";
import { userCommand } from "./user-commands.ts";

export const DEFINING_COMMANDS: CommandFamily = {
  CRTCMD: command({
    summary: "Create a command from CMD source",
    positional: 4,
    parameters: {
      CMD: object("*CURLIB").required(),
      PGM: object().required(),
      ...sourceParameters("QCMDSRC", "*CMD"),
      TEXT: description,
      VLDCKR: object().or("*NONE").default("*NONE"),
      MAXPOS: integer(0, 99).or("*NOMAX").default("*NOMAX"),
      REPLACE: yesOrNo.default("*YES"),
    },
    ignored: `THDSAFE MLTTHDACN OPTION MODE ALLOW ALWLMTUSR PMTFILE MSGF HLPSHELF HLPPNLGRP HLPID HLPSCHIDX
      CURLIB PRDLIB PMTOVRPGM AUT ENBGUI TGTCCSID`,
    unbuilt: "REXSRCFILE REXSRCMBR REXCMDENV REXEXITPGM",
    run: (args, job) =>
      creating(job, "CPF0201", args.CMD, async () => {
        const { PGM, VLDCKR, MAXPOS } = args;
        const target = placed(job, args.CMD);
        const value = userCommand(sourceOf(job, args, target.name, ["cmd", "cmdsrc"]), job, {
          program: PGM,
          positional: MAXPOS === "*NOMAX" ? undefined : MAXPOS,
          validityChecker: VLDCKR === "*NONE" ? undefined : VLDCKR,
        });
        await job.objects.create(
          "*CMD",
          target,
          { value, text: args.TEXT || value.summary },
          args.REPLACE,
        );
        completed(job, "CPC0202", target.name, target.library);
      }),
  }),
};
