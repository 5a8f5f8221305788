// The embedder's hooks into the steps of a request.
import type { Exits, Visit } from "./options.ts";
import { Refusal } from "./refusal.ts";
import type { Settings } from "./settings.ts";

type Outcome<T> = T | undefined | Promise<T | undefined>;

export class ExitSteps {
  private exits: Exits[];
  /** Settles when `serverInit` has run. Missing if there are no exits. */
  readonly ready: Promise<void> | undefined;

  constructor(private readonly settings: Settings) {
    this.exits = settings.options.exits ?? [];
    this.ready = this.exits.length > 0 ? this.initialise() : undefined;
  }

  has(step: keyof Exits): boolean {
    return this.exits.some((exit) => exit[step]);
  }

  /** The outcome of the first exit that does not decline. */
  async first<T>(step: (exit: Exits) => Outcome<T>): Promise<T | undefined> {
    for (const exit of this.exits) {
      const outcome = await step(exit);
      if (outcome) return outcome;
    }
    return undefined;
  }

  /** For a step that only prepares the request: an error status ends that. */
  async prepare(step: "nameTrans" | "objectType", visit: Visit): Promise<void> {
    const status = await this.first((exit) => exit[step]?.(visit));
    if (status && status >= 400) throw new Refusal(status);
  }

  /** For a step that may answer the request. */
  async answer(step: "preExit" | "service", visit: Visit): Promise<Response | undefined> {
    const outcome = await this.first((exit) => exit[step]?.(visit));
    if (typeof outcome !== "number") return outcome;
    if (outcome >= 400) throw new Refusal(outcome);
    return new Response(null, { status: outcome });
  }

  /** The steps that come once there is a response. */
  async finish(visit: Visit, given: Response): Promise<Response> {
    let response = given;
    for (const exit of this.exits) {
      const filter = response.body && (await exit.dataFilter?.(visit, response));
      if (!filter) continue;
      const { status, statusText, body } = response;
      const headers = new Headers(response.headers);
      headers.delete("content-length");
      response = new Response(body?.pipeThrough(filter), { status, statusText, headers });
    }
    await this.each("log", (exit) => exit.log?.(visit, response));
    await this.each("postExit", (exit) => exit.postExit?.(visit, response));
    return response;
  }

  /** Runs a step of every exit. Gives those that did not throw; the others are logged. */
  async each(name: keyof Exits, step: (exit: Exits) => unknown): Promise<Exits[]> {
    const sound: Exits[] = [];
    for (const exit of this.exits) {
      try {
        await step(exit);
        sound.push(exit);
      } catch (error) {
        this.settings.log({ message: `the exit ${name} failed: ${String(error)}`, error });
      }
    }
    return sound;
  }

  private async initialise(): Promise<void> {
    this.exits = await this.each("serverInit", (exit) => exit.serverInit?.());
  }
}
