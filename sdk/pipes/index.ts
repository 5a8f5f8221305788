// greenbar/pipes: jobs that run at once, joined by record pipes. See docs/pipes.md.
export { type DdStatement, parseDd } from "./dd.ts";
export type {
  FileDefinition,
  JobContext,
  JobDefinition,
  PipeOptions,
  Stage,
} from "./definitions.ts";
export { PipelineError } from "./pipeline.ts";
export type { JobReport, SubsystemStatus, Wait } from "./status.ts";
export { createSubsystem, type Subsystem, type SubsystemOptions } from "./subsystem.ts";
