export { type Diagnostic, formatDiagnostic, SourceError } from "./core/diagnostic.ts";
export { GreenbarError } from "./core/error.ts";
