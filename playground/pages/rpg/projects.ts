// Which project is open, among the user's own and the examples. An example or a shared link
// becomes a project of the user's at its first change, so opening one never overwrites work.
import { options } from "../../ui/controls.ts";
import { fill, h } from "../../ui/dom.ts";
import { Shelf } from "../../ui/storage.ts";
import { GALLERY, loadExample } from "./gallery.ts";
import type { Project } from "./project.ts";

/** `example:FOLDER`, `own:ID`, or SHARED. */
type Key = string;

const SHARED = "shared";
const FIRST_EXAMPLE = `example:${Object.keys(GALLERY)[0]}`;

export class Projects {
  readonly list = h("select", { "aria-label": "Project" });
  current: Project = { title: "", files: {}, program: "", parameters: "" };
  #key: Key = FIRST_EXAMPLE;
  readonly #own: Shelf<Project>;
  readonly #settings: Shelf<Key>;

  private constructor(own: Shelf<Project>, settings: Shelf<Key>) {
    this.#own = own;
    this.#settings = settings;
  }

  static async load(fail: (error: unknown) => void): Promise<Projects> {
    return new Projects(
      await Shelf.open("rpg-project", fail),
      await Shelf.open("rpg-setting", () => {}),
    );
  }

  get isExample(): boolean {
    return this.#key.startsWith("example:");
  }

  get isOwn(): boolean {
    return this.#key.startsWith("own:");
  }

  /** By default, what was open last time. */
  async open(wanted = this.#settings.all.get("open") ?? FIRST_EXAMPLE): Promise<void> {
    const folder = wanted.replace("example:", "");
    const project = Object.hasOwn(GALLERY, folder)
      ? await loadExample(folder)
      : this.#own.all.get(wanted);
    if (project) this.#become(wanted, project);
    else await this.open(FIRST_EXAMPLE);
  }

  openShared(project: Project): void {
    this.#become(SHARED, project);
  }

  create(project: Project): void {
    const titles = new Set([...this.#own.all.values()].map(({ title }) => title));
    let title = project.title;
    for (let copy = 2; titles.has(title); copy++) title = `${project.title} ${copy}`;
    const key = `own:${Date.now()}-${Math.random().toString(36).slice(2)}`;
    this.#own.put(key, { ...project, title });
    this.#become(key, { ...project, title });
  }

  change(changes: Partial<Project>): void {
    this.current = { ...this.current, ...changes };
    if (this.isOwn) this.#own.put(this.#key, this.current);
    else this.create({ ...this.current, title: `${this.current.title} (my copy)` });
  }

  async remove(): Promise<void> {
    await this.#own.put(this.#key, undefined);
    await this.open(FIRST_EXAMPLE);
  }

  #become(key: Key, project: Project): void {
    [this.#key, this.current] = [key, project];
    if (key !== SHARED) {
      this.#settings.put("open", key);
      // The address no longer says what is open, and a reload must not go back to the link.
      if (location.hash.startsWith("#/rpg?")) history.replaceState(null, "", "#/rpg");
    }
    const own = [...this.#own.all].map(([id, { title }]): [string, string] => [id, title]);
    const examples = Object.entries(GALLERY).map(([folder, { title }]): [string, string] => [
      `example:${folder}`,
      title,
    ]);
    fill(
      this.list,
      key === SHARED && options([[SHARED, `Shared: ${project.title}`]]),
      own.length > 0 && h("optgroup", { label: "Your work" }, options(own)),
      h("optgroup", { label: "Examples" }, options(examples)),
    );
    this.list.value = key;
  }
}
