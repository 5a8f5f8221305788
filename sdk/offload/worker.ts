// The script that each worker of `greenbar/pool` runs.
import { serve } from "../../workers/serve.ts";
import { DIALECT } from "./dialect.ts";
import { TASKS } from "./tasks/table.ts";

serve(TASKS, DIALECT);
