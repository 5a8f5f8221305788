// Finds the object that an SQL name means.
import { memberName } from "../../compiler/library.ts";
import { detailsOf } from "../../compiler/sql/schema/details.ts";
import { memberCreating } from "../../compiler/sql/schema/member-index.ts";
import { isSystemName } from "../../compiler/sql/schema/names.ts";
import type { Job } from "../job.ts";
import { type ObjectLibrary, SOURCE_LIBRARY } from "../objects/catalog.ts";
import type { SystemObject } from "../objects/kinds.ts";
import type { QualifiedName } from "../objects/names.ts";

export type SqlObjectType = "*FILE" | "*SQLSEQ" | "*SQLFUNC";

const MEMBER_KINDS: Record<string, SqlObjectType | undefined> = {
  sqlseq: "*SQLSEQ",
  sqludf: "*SQLFUNC",
};

/** A file that has been copied or renamed has only its new system name. */
export function sqlNameOf(object: SystemObject): string {
  if (object.type !== "*FILE") return (object as SystemObject<"*SQLSEQ" | "*SQLFUNC">).value.name;
  const { name, file } = detailsOf((object as SystemObject<"*FILE">).value.description);
  return name && file === object.name ? name : object.name;
}

/** SESSION is where temporary tables are. */
export function libraryFor(schema: string): string {
  return schema === "SESSION" ? "QTEMP" : schema;
}

export function existingIn<T extends SqlObjectType>(
  library: ObjectLibrary,
  type: T,
  name: string,
): SystemObject<T> | undefined {
  return (
    library.get(type, name) ??
    (library
      .all()
      .find((object) => object.type === type && sqlNameOf(object) === name) as SystemObject<T>)
  );
}

/** By its system name or its SQL name. As everywhere, the members answer for a library that does not exist. */
export async function findObject<T extends SqlObjectType>(
  job: Job,
  type: T,
  { library, name }: QualifiedName,
): Promise<SystemObject<T> | undefined> {
  const { objects, system, runtime } = job;
  const direct = isSystemName(name) ? await objects.find(type, { library, name }) : undefined;
  if (direct) return direct;
  const given = objects.libraries(library);
  const libraries = given.length > 0 ? given : objects.libraries(SOURCE_LIBRARY);
  const bySqlName = (): SystemObject<T> | undefined =>
    libraries
      .map((each) => existingIn(each, type, name))
      .find((object) => object && (given.length > 0 || object.source));
  if (bySqlName() || !libraries.some((each) => each.name === SOURCE_LIBRARY)) return bySqlName();
  const path = memberCreating(name, system.catalog.sources, runtime.ccsid);
  const kind = path && (MEMBER_KINDS[system.catalog.sources.typeOf(path)] ?? "*FILE");
  if (path && kind) await objects.find(kind, { library: SOURCE_LIBRARY, name: memberName(path) });
  return bySqlName();
}
