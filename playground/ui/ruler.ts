// A column ruler above the editor, for sources whose columns matter. In RPG and DDS it also names
// the fields of the specification that the cursor is on.
import type { EditorState, Extension } from "@codemirror/state";
import { type EditorView, type Panel, showPanel } from "@codemirror/view";
import { fill, h } from "./dom.ts";
import type { LanguageName } from "./languages.ts";

/** Each field's first column, and its name. It ends where the next one starts. */
type Fields = [column: number, name: string][];

const WIDTH = 100;
const SCALE = Array.from({ length: WIDTH / 10 }, (_, tens) => `....+....${(tens + 1) % 10}`).join(
  "",
);

const ANY_LINE: Fields = [
  [1, "Seq"],
  [6, "Form type"],
  [7, "Comment mark"],
  [8, "Code"],
];
const RPG: Record<string, Fields> = {
  H: [[7, "Keywords"]],
  F: [
    [7, "File"],
    [17, "Type"],
    [18, "Designation"],
    [19, "End of file"],
    [20, "Addition"],
    [21, "Sequence"],
    [22, "Format"],
    [23, "Length"],
    [28, "Limits"],
    [29, "Key length"],
    [34, "Address type"],
    [35, "Organisation"],
    [36, "Device"],
    [44, "Keywords"],
  ],
  D: [
    [7, "Name"],
    [22, "External"],
    [23, "Structure type"],
    [24, "Definition type"],
    [26, "From"],
    [33, "To or length"],
    [40, "Data type"],
    [41, "Decimals"],
    [44, "Keywords"],
  ],
  C: [
    [7, "Level"],
    [9, "Indicator"],
    [12, "Factor 1"],
    [26, "Operation"],
    [36, "Factor 2"],
    [50, "Result"],
    [64, "Length"],
    [69, "Decimals"],
    [71, "Hi"],
    [73, "Lo"],
    [75, "Eq"],
    [77, ""],
  ],
  P: [
    [7, "Name"],
    [24, "Begin or end"],
    [44, "Keywords"],
  ],
};
const DDS: Fields = [
  [7, "Conditions"],
  [17, "Kind"],
  [19, "Name"],
  [29, "Reference"],
  [30, "Length"],
  [35, "Data type"],
  [36, "Decimals"],
  [38, "Usage"],
  [39, "Line"],
  [42, "Position"],
  [45, "Keywords"],
];

function fieldsOf(language: LanguageName, line: string): Fields {
  const own = language === "dds" ? DDS : RPG[line[5]?.toUpperCase()];
  return [
    ...(own && line[6] !== "*" ? [...ANY_LINE.slice(0, 2), ...own] : ANY_LINE),
    [81, "Comments"],
  ];
}

function isFree({ doc }: EditorState): boolean {
  return /^\*\*free/i.test(doc.sliceString(0, 6));
}

function rulerPanel(language: LanguageName, view: EditorView): Panel {
  const [names, scale, place] = [h("div"), h("div"), h("span", { class: "ruler-place" })];
  const columns = h("div", { class: "ruler-columns", "aria-hidden": "true" }, names, scale);
  const dom = h("div", { class: "ruler" }, columns, place);
  const align = (): void => {
    const left =
      view.contentDOM.getBoundingClientRect().left - view.dom.getBoundingClientRect().left;
    columns.style.translate = `${left}px`;
  };
  const draw = ({ state }: EditorView): void => {
    dom.hidden = language === "rpg" && isFree(state);
    const { head } = state.selection.main;
    const line = state.doc.lineAt(head);
    const column = head - line.from + 1;
    const fields = language === "iocp" ? [] : fieldsOf(language, line.text);
    const current = fields.findLastIndex(([start]) => start <= column);
    const labels = fields.map(([start, name], index) => {
      const width = (fields[index + 1]?.[0] ?? WIDTH + 1) - start;
      return h(
        "span",
        { class: index === current ? "field here" : "field", title: name },
        name.slice(0, width).padEnd(width),
      );
    });
    fill(names, labels);
    fill(
      scale,
      SCALE.slice(0, column - 1),
      h("span", { class: "here" }, SCALE.slice(column - 1, column)),
      SCALE.slice(column),
    );
    place.textContent = [`Column ${column}`, fields[current]?.[1]].filter(Boolean).join(": ");
    view.requestMeasure({ read: () => {}, write: align });
  };
  view.scrollDOM.addEventListener("scroll", align);
  return {
    dom,
    top: true,
    mount: () => draw(view),
    update: (update) =>
      (update.docChanged || update.selectionSet || update.geometryChanged) && draw(view),
    destroy: () => view.scrollDOM.removeEventListener("scroll", align),
  };
}

export function ruler(language: LanguageName): Extension {
  return ["rpg", "dds", "iocp"].includes(language)
    ? showPanel.of((view) => rulerPanel(language, view))
    : [];
}
