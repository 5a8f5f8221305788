import { DIALECT } from "../../sdk/offload/dialect.ts";
import { serve } from "../../workers/serve.ts";
import { PLAYGROUND_TASKS } from "./table.ts";

serve(PLAYGROUND_TASKS, DIALECT);
