// The difference between two decks, and the plan that activates it.
import type { Change, CpCommand, Impact, Plan } from "../../../sdk/iocp/index.ts";
import { table } from "../../ui/controls.ts";
import { type Child, counted, h } from "../../ui/dom.ts";

const MOST_SHOWN = 1000;
const IMPACTS: Record<Impact, string> = {
  none: "The two decks mean the same.",
  "software-only": "Software only: the channel subsystem stays as it is.",
  dynamic: "Dynamic: this can be activated while the machine runs.",
  "power-on-reset": "This needs a power-on reset.",
};

function commandList(title: string, commands: CpCommand[]): Child {
  const lines = commands.map(({ text, confirmed }) => `${confirmed ? " " : "?"} ${text}`);
  return lines.length > 0 && [h("h3", {}, title), h("pre", { tabindex: 0 }, lines.join("\n"))];
}

export function changesOf(plan: Plan, show: (change: Change) => void): Child {
  const { impact, changes, procedure, commands, rollbackCommands } = plan;
  if (changes.length === 0) return h("p", { class: "padded" }, IMPACTS.none);
  const rows = changes
    .slice(0, MOST_SHOWN)
    .map((change) => [
      h("span", { class: `badge ${change.action}` }, change.action),
      h(
        "button",
        { type: "button", class: "link", onclick: () => show(change) },
        change.text.replace(`${change.action} `, ""),
      ),
      change.impact,
    ]);
  const more = changes.length > MOST_SHOWN ? ` The first ${MOST_SHOWN} are listed.` : "";
  const stages = procedure.map(({ title, items }) =>
    h(
      "li",
      {},
      title,
      h(
        "ul",
        {},
        items.map((item) => h("li", {}, item)),
      ),
    ),
  );
  const doubt =
    "No published example confirms the form of a command marked ?. Check it against the z/VM CP reference.";
  return [
    h(
      "p",
      { class: "padded" },
      h("b", {}, `${counted(changes.length, "change")}. `),
      IMPACTS[impact],
      more,
    ),
    table(["Action", "Change", "Impact"], rows),
    h(
      "div",
      { class: "padded" },
      h("h3", {}, "Procedure"),
      h("ol", {}, stages),
      commandList("z/VM commands", commands),
      commandList("To back out", rollbackCommands),
      commands.some(({ confirmed }) => !confirmed) && h("p", { class: "hint" }, doubt),
    ),
  ];
}
