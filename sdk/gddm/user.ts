// The person at the terminal, and the sheets on the scanner.
import { GreenbarError } from "../core/error.ts";
import type { Bitmap } from "../image/bitmap.ts";
import type { GreyImage } from "../image/grey.ts";
import type { GddmOptions, Prompt, UserAction } from "./options.ts";

/** With nobody to answer, a program that reads this often is taken to be in a loop. */
const MOST_UNATTENDED_READS = 1000;

function* unattended(): Generator<UserAction> {
  yield { key: "Enter" };
  for (let read = 1; read < MOST_UNATTENDED_READS; read++) yield { key: "PF3" };
}

export class User {
  readonly #answer: (prompt: Prompt) => UserAction | Promise<UserAction>;
  readonly #sheets: Iterator<Bitmap | GreyImage>;

  constructor({ input = unattended(), scanner = [] }: GddmOptions) {
    this.#answer = typeof input === "function" ? input : scripted(input[Symbol.iterator]());
    this.#sheets = scanner[Symbol.iterator]();
  }

  async act(prompt: Prompt): Promise<UserAction> {
    return (await this.#answer(prompt)) ?? {};
  }

  nextSheet(): Bitmap | GreyImage | undefined {
    return this.#sheets.next().value;
  }
}

function scripted(actions: Iterator<UserAction>): (prompt: Prompt) => UserAction {
  return ({ call }) => {
    const { done, value } = actions.next();
    if (done) throw new GreenbarError("END_OF_INPUT", `${call} waits, and the input has ended`);
    return value;
  };
}
