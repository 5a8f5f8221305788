// A system's libraries and the objects in them. Jobs reach these through `JobObjects`.
import type { Library } from "../../compiler/library.ts";
import { escapeMessage } from "../exception.ts";
import type { ObjectType, SystemObject } from "./kinds.ts";
import { isName } from "./names.ts";

/** The library that the folders of sources are, and where objects go without a current library. */
export const SOURCE_LIBRARY = "QGPL";
export const SYSTEM_LIBRARY = "QSYS";

export class ObjectLibrary {
  private readonly objects = new Map<string, SystemObject>();
  /** What has been deleted is not built from its member again. */
  private readonly deleted = new Set<string>();

  constructor(
    readonly name: string,
    private readonly catalog: Catalog,
    public text = "",
  ) {}

  get<T extends ObjectType>(type: T, name: string): SystemObject<T> | undefined {
    return this.objects.get(type + name) as SystemObject<T> | undefined;
  }

  /** What exists now, without the members that have not been built yet. */
  all(): SystemObject[] {
    return [...this.objects.values()];
  }

  wasDeleted(type: ObjectType, name: string): boolean {
    return this.deleted.has(type + name);
  }

  /** For an object that went because its build failed. */
  forgetDeletion({ type, name }: SystemObject): void {
    this.deleted.delete(type + name);
  }

  add(object: SystemObject): void {
    this.objects.set(object.type + object.name, object);
    this.catalog.changes++;
  }

  remove({ type, name }: SystemObject): void {
    this.objects.delete(type + name);
    if (this.name === SOURCE_LIBRARY) this.deleted.add(type + name);
    this.catalog.changes++;
  }
}

export class Catalog {
  /** Counts what may make a name mean another object. A look-up holds while this stays the same. */
  changes = 0;
  readonly libraries = new Map<string, ObjectLibrary>();
  /** The builds under way, by type and name, so that jobs that ask at once share one. */
  readonly building = new Map<string, Promise<void>>();

  constructor(readonly sources: Library) {
    for (const name of [SYSTEM_LIBRARY, "QSYS2", "QUSRSYS", SOURCE_LIBRARY])
      this.createLibrary(name);
  }

  createLibrary(name: string, text = ""): ObjectLibrary {
    if (!isName(name)) throw escapeMessage("CPF2166", name);
    if (this.libraries.has(name) || name === "QTEMP") throw escapeMessage("CPF2111", name);
    const library = new ObjectLibrary(name, this, text);
    this.libraries.set(name, library);
    this.changes++;
    return library;
  }
}
