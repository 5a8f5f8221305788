// Calls that use pipes. They wait for each other, so none may wait for a worker: they share up to
// `size` workers of their own, in each of which any number take turns.
import type { TaskOptions } from "../../workers/connection.ts";
import type { Session } from "../../workers/pool.ts";
import { GreenbarError } from "../core/error.ts";
import type { Workers } from "./spawn.ts";
import type { Files, JobRequest, openSystem, SystemLink } from "./tasks/programs.ts";

const FATAL = ["WORKER_LOST", "OUT_OF_MEMORY", "CLOSED"];

interface Shared {
  session: Promise<Session<Awaited<ReturnType<typeof openSystem>>>>;
  calls: number;
  timer?: ReturnType<typeof setTimeout>;
}

export class PipedCalls {
  readonly #shared = new Set<Shared>();

  constructor(
    private readonly workers: Pick<Workers, "open" | "size" | "idleTimeout">,
    private readonly link: SystemLink,
  ) {}

  async run(request: JobRequest & Files, options: TaskOptions): Promise<unknown> {
    const shared = this.#leastBusy();
    shared.calls++;
    clearTimeout(shared.timer);
    let isStarted = false;
    try {
      const session = await shared.session;
      isStarted = true;
      return await session.run("perform", request, options);
    } catch (error) {
      const isSound = isStarted && error instanceof GreenbarError && !FATAL.includes(error.code);
      // A cancelled call may have cost the worker its life.
      if (!isSound || options.signal?.aborted || options.timeout !== undefined)
        this.#shared.delete(shared);
      throw error;
    } finally {
      if (--shared.calls === 0) this.#retireLater(shared);
    }
  }

  #leastBusy(): Shared {
    const [best] = [...this.#shared].sort((a, b) => a.calls - b.calls);
    if (best && (best.calls === 0 || this.#shared.size >= this.workers.size)) return best;
    const shared = { session: this.workers.open("openSystem", this.link), calls: 0 };
    this.#shared.add(shared);
    return shared;
  }

  #retireLater(shared: Shared): void {
    shared.timer = setTimeout(() => {
      this.#shared.delete(shared);
      shared.session.then((session) => session.close()).catch(() => {});
    }, this.workers.idleTimeout);
    shared.timer.unref?.();
  }
}
