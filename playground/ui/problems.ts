// A list of diagnostics, each of which leads to its place.
import type { Diagnostic } from "../../sdk/core/diagnostic.ts";
import { counted, fill, h } from "./dom.ts";

const MOST_SHOWN = 100;

export class Problems<Finding extends Diagnostic = Diagnostic> {
  readonly element = h("div", { class: "problems" });
  readonly #goTo: (finding: Finding) => void;

  constructor(goTo: (finding: Finding) => void) {
    this.#goTo = goTo;
  }

  /** `summary` is said first, and `placeOf` words where a finding is. */
  show(
    findings: readonly Finding[],
    summary?: string,
    placeOf = ({ line }: Finding) => `Line ${line}`,
  ): void {
    const errors = findings.filter(({ severity }) => severity === "error");
    const warnings = findings.filter(({ severity }) => severity !== "error");
    const counts = [errors.length > 0 ? counted(errors.length, "error") : "No errors"];
    if (warnings.length > 0) counts.push(counted(warnings.length, "warning"));
    const more = findings.length > MOST_SHOWN && `the first ${MOST_SHOWN} are listed`;
    const items = [...errors, ...warnings].slice(0, MOST_SHOWN).map((finding) => {
      const { severity, code, message, hint } = finding;
      const text = [h("b", {}, code), ` ${placeOf(finding)}: ${message}`, hint && `; ${hint}`];
      return h(
        "li",
        { class: severity },
        h("button", { type: "button", onclick: () => this.#goTo(finding) }, text),
      );
    });
    const status = [counts.join(", "), more, summary].filter(Boolean).join(" · ");
    fill(
      this.element,
      h("p", { role: "status", class: errors.length > 0 ? "error" : "ok" }, status),
      h("ul", {}, items),
    );
  }
}
