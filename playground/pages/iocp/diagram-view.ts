// Shows the diagram of a configuration, and lights what a search finds.
import { type Diagram, searchDiagram } from "../../../sdk/iocp/diagram/diagram.ts";
import { adoptStyles, h } from "../../ui/dom.ts";

export class DiagramView {
  readonly element = h("div", {
    class: "scroll diagram",
    tabindex: 0,
    role: "group",
    "aria-label": "Diagram",
  });
  readonly #root: ShadowRoot;
  #diagram: Diagram | undefined;

  /** `onChoose` gets the subject of a box that is clicked. */
  constructor(onChoose: (subject: string) => void) {
    this.#root = this.element.appendChild(h("div")).attachShadow({ mode: "open" });
    this.#root.addEventListener("click", (event) => {
      const ids = event.composedPath().map((target) => (target as Element).id);
      const node = this.#diagram?.nodes.find(({ id }) => ids.includes(id));
      if (node) onChoose(node.subjects[0]);
    });
  }

  /** The SVG is ours, with names escaped. Its styles are adopted, for a strict security policy. */
  show(diagram: Diagram | undefined): void {
    this.#diagram = diagram;
    this.#root.replaceChildren();
    if (!diagram) return;
    const [whole = "", styles = ""] = /<style>([^<]*)<\/style>/.exec(diagram.svg) ?? [];
    const parsed = new DOMParser().parseFromString(diagram.svg.replace(whole, ""), "image/svg+xml");
    adoptStyles(this.#root, styles, "svg { display: block } g[id] { cursor: pointer }");
    this.#root.append(parsed.documentElement);
  }

  get svg(): string | undefined {
    return this.#diagram?.svg;
  }

  /** Lights the boxes that `query` names, with their way up to the partitions, and says how many. */
  search(query: string, isRevealed: boolean): number {
    const nodes = this.#diagram ? searchDiagram(this.#diagram, query) : [];
    for (const element of this.#root.querySelectorAll(".hit")) element.classList.remove("hit");
    for (const id of nodes.flatMap(({ id, trace }) => [id, ...trace]))
      this.#root.getElementById(id)?.classList.add("hit");
    const { clientWidth, clientHeight } = this.element;
    const [first] = nodes;
    if (first && isRevealed)
      this.element.scrollTo(
        first.x + (first.width - clientWidth) / 2,
        first.y - clientHeight * 0.6,
      );
    return nodes.length;
  }

  /** The subject that `query` names, in the form that the diagram's `around` takes. */
  subjectOf(query: string): string | undefined {
    if (query.includes(":") && !query.includes("-")) return query.trim();
    const [node] = this.#diagram ? searchDiagram(this.#diagram, query) : [];
    const exact = node && `${node.subjects[0].split(":")[0]}:${query.trim()}`;
    return (
      node &&
      (searchDiagram({ nodes: [node] }, exact).length > 0 && !query.includes("-")
        ? exact
        : node.subjects[0].split("-")[0])
    );
  }
}
