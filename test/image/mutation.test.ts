import { test } from "vitest";
import { checkMutations, SUBJECTS } from "./mutations.ts";

test.each(SUBJECTS)("150 mutations of %s", (_, file, read) => checkMutations(file, read, 150, 1));
