// The IOCP page's checking, drawing and comparing.
import { GreenbarError } from "../../sdk/core/error.ts";
import {
  type CheckedDeck,
  checkDeck,
  type Diagram,
  drawDiagram,
  type Plan,
  planActivation,
  readDeck,
} from "../../sdk/iocp/index.ts";

export interface Examined extends Pick<CheckedDeck, "profile" | "counts" | "diagnostics"> {
  /** Missing if the errors leave nothing that can be trusted. */
  diagram?: Diagram;
}

export function examineDeck({
  text,
  width,
  around,
}: {
  text: string;
  width: number;
  around?: string;
}): Examined {
  const { profile, counts, diagnostics, configuration } = checkDeck(text);
  // A 4381 drops what is faulty and goes on.
  const isSound =
    profile === "4381"
      ? counts.chpids > 0
      : diagnostics.every(({ severity }) => severity !== "error");
  return {
    profile,
    counts,
    diagnostics,
    diagram: isSound ? drawDiagram(configuration, { width, around }) : undefined,
  };
}

function read(name: string, text: string): ReturnType<typeof readDeck> {
  try {
    return readDeck(text);
  } catch (cause) {
    if (!(cause instanceof GreenbarError)) throw cause;
    throw new GreenbarError(
      cause.code,
      `The ${name} deck has errors, so the two cannot be compared.`,
      { cause },
    );
  }
}

export function compareDecks({ current, next }: { current: string; next: string }): Plan {
  return planActivation(read("current", current), read("next", next));
}
