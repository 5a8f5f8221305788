// The lamps and keys.
import type { MachineState } from "../../../sdk/machines/machine.ts";
import { formatNumber } from "../../../sdk/machines/notation.ts";
import type { MachineFacts } from "../../../sdk/offload/tasks/machines.ts";
import { button } from "../../ui/controls.ts";
import { fill, h } from "../../ui/dom.ts";

/** Grouped by digit, from the right. */
function lampRow(name: string, value: bigint, bits: number, radix: 8 | 16): HTMLElement {
  const text = formatNumber(value, radix, bits);
  const perDigit = Math.log2(radix);
  const groups = [...text].map((digit, index) => {
    const count = index === 0 ? bits - (text.length - 1) * perDigit : perDigit;
    const lamps = [...Number.parseInt(digit, radix).toString(2).padStart(count, "0")];
    return h(
      "span",
      { class: "digit" },
      h(
        "span",
        {},
        lamps.map((bit) => h("i", { class: bit === "1" && "on" })),
      ),
      digit,
    );
  });
  const words = [groups.slice(0, -8), groups.slice(-8)].filter(({ length }) => length > 0);
  return h(
    "div",
    { class: "lamps", role: "img", "aria-label": `${name} ${text}` },
    h("b", {}, name),
    h(
      "div",
      {},
      words.map((word) => h("span", { class: "word" }, word)),
    ),
  );
}

export class FrontPanel {
  readonly #plate = h("div", { class: "plate" });
  readonly #rows = h("div", { class: "lamp-rows" });
  readonly #lights = h("ul", { class: "lights" });
  readonly #keys = h("div", { class: "keys", role: "group", "aria-label": "Keys" });
  readonly element = h(
    "div",
    { class: "front-panel" },
    this.#plate,
    this.#rows,
    h("div", { class: "lower" }, this.#lights, this.#keys),
  );

  connect({ architecture, keys }: MachineFacts, press: (key: string) => unknown): void {
    fill(this.#plate, architecture.title);
    fill(
      this.#keys,
      keys.map((key) => button(key.replace("-", " "), () => press(key))),
    );
  }

  show(
    { architecture: { radix, addressDigits } }: MachineFacts,
    state: MachineState,
    shown: string,
  ): void {
    const register = state.registers.find(({ name }) => name === shown);
    fill(
      this.#rows,
      lampRow("Address", BigInt(state.address), addressDigits * Math.log2(radix), radix),
      register && lampRow(register.name, register.value, register.bits, radix),
    );
    fill(
      this.#lights,
      Object.entries(state.lights).map(([name, isOn]) =>
        h("li", { class: isOn && "on", "aria-label": `${name} ${isOn ? "on" : "off"}` }, name),
      ),
    );
  }
}
