// How the file is to be read. Messages name the command line's flags, so the labels do too.
import { CHOICES, flagName, type RecordOptions } from "../../../sdk/records/options.ts";
import { button, type Choice, field, select, toolbar } from "../../ui/controls.ts";
import { h } from "../../ui/dom.ts";

type Control = HTMLSelectElement | HTMLInputElement;

const LISTS = ["onError", "blanks", "rdw", "occurs", "trim", "dates"] as const;
const NUMBERS = ["lrecl", "skipBytes", "skipHeader", "skipTrailer"] as const;
const SWITCHES = ["padShort", "substitute", "filler"] as const;

function valueIn(control: Control): string | number | boolean | undefined {
  if (control instanceof HTMLSelectElement) return control.value || undefined;
  if (control.type === "checkbox") return control.checked;
  return control.value === "" ? undefined : control.valueAsNumber;
}

export class OptionControls {
  readonly ccsid: HTMLSelectElement;
  readonly recfm = select(CHOICES.recfm);
  /** The less usual options, and the button that shows them. */
  readonly more: HTMLElement;
  readonly moreButton = button("More options", () => this.#toggle(), { "aria-expanded": "false" });
  readonly #controls: [name: keyof RecordOptions, Control][] = [
    ...LISTS.map((name): [typeof name, Control] => [name, select(CHOICES[name])]),
    ...NUMBERS.map((name): [typeof name, Control] => [
      name,
      h("input", { type: "number", min: 0 }),
    ]),
    ...SWITCHES.map((name): [typeof name, Control] => [name, h("input", { type: "checkbox" })]),
  ];

  constructor(ccsids: Choice[], onChange: () => unknown) {
    this.ccsid = select([["", "As the layout says, or 37"], ...ccsids]);
    this.more = toolbar(this.#controls.map(([name, control]) => field(flagName(name), control)));
    this.more.hidden = true;
    this.#controls.push(["ccsid", this.ccsid], ["recfm", this.recfm]);
    for (const [, control] of this.#controls) control.oninput = onChange;
  }

  get options(): RecordOptions {
    return Object.fromEntries(this.#controls.map(([name, control]) => [name, valueIn(control)]));
  }

  #toggle(): void {
    this.more.hidden = !this.more.hidden;
    this.moreButton.ariaExpanded = String(!this.more.hidden);
  }
}
