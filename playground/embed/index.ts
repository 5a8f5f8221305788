// greenbar/embed: importing it defines <greenbar-rpg> and <greenbar-document>. See docs/playground.md.
import controls from "../styles/controls.css?inline";
import embedded from "../styles/embed.css?inline";
import theme from "../styles/theme.css?inline";
import { adoptStyles, h, messageOf } from "../ui/dom.ts";

interface Content {
  /** Fills the element's shadow root. */
  mount(element: HTMLElement, root: ShadowRoot): Promise<void>;
}

/** An element's code is fetched only if a page has one. */
const ELEMENTS: Record<string, () => Promise<Content>> = {
  "greenbar-rpg": () => import("./rpg.ts"),
  "greenbar-document": () => import("./document.ts"),
};

/** The parser may not have reached an element's children when it is connected. */
function parsed(): Promise<unknown> {
  if (document.readyState !== "loading") return Promise.resolve();
  return new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
}

function define(name: string, load: () => Promise<Content>): void {
  class Embedded extends HTMLElement {
    async connectedCallback(): Promise<void> {
      if (this.shadowRoot) return;
      const root = this.attachShadow({ mode: "open" });
      adoptStyles(root, theme, controls, embedded);
      try {
        const [{ mount }] = await Promise.all([load(), parsed()]);
        await mount(this, root);
      } catch (error) {
        root.replaceChildren(
          h("p", { class: "notice error", role: "alert" }, `<${name}>: ${messageOf(error)}`),
        );
      }
    }
  }
  customElements.define(name, Embedded);
}

// A server that renders the page has no elements to define.
for (const [name, load] of Object.entries(ELEMENTS)) {
  if (globalThis.customElements && !customElements.get(name)) define(name, load);
}
