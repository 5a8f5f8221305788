// Finds the object that an SQL name means.
import { memberName } from "../../compiler/library.ts";
import { tableName } from "../../compiler/sql/schema/details.ts";
import { memberCreating } from "../../compiler/sql/schema/member-index.ts";
import { isSystemName } from "../../compiler/sql/schema/names.ts";
import type { Job } from "../job.ts";
import { SOURCE_LIBRARY } from "../objects/catalog.ts";
import type { SystemObject } from "../objects/kinds.ts";
import type { QualifiedName } from "../objects/names.ts";

export type SqlObjectType = "*FILE" | "*SQLSEQ";

export function sqlNameOf(object: SystemObject): string {
  if (object.type === "*SQLSEQ") return (object as SystemObject<"*SQLSEQ">).value.name;
  return object.type === "*FILE"
    ? tableName((object as SystemObject<"*FILE">).value.description)
    : "";
}

/** SESSION is where temporary tables are. */
export function libraryFor(schema: string): string {
  return schema === "SESSION" ? "QTEMP" : schema;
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
      .flatMap((each) => each.all())
      .find(
        (object) =>
          object.type === type && sqlNameOf(object) === name && (given.length > 0 || object.source),
      ) as SystemObject<T>;
  if (bySqlName() || !libraries.some((each) => each.name === SOURCE_LIBRARY)) return bySqlName();
  const path = memberCreating(name, system.catalog.sources, runtime.ccsid);
  if (path)
    await objects.find(system.catalog.sources.typeOf(path) === "sqlseq" ? "*SQLSEQ" : "*FILE", {
      library: SOURCE_LIBRARY,
      name: memberName(path),
    });
  return bySqlName();
}
