import { test } from "vitest";
import { checkMutations, SUBJECTS } from "./mutations.ts";

test.each(SUBJECTS)("4000 mutations of %s", (_, file, read) => checkMutations(file, read, 4000, 2));
