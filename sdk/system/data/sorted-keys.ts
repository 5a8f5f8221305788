// A sorted set of strings, in runs of bounded length, so that adding or removing one moves few others.

const LONGEST_RUN = 512;

/** The first index below `count` that `isPast` holds for. It must hold for all after that. */
function firstIndex(count: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class SortedKeys {
  /** None is empty. */
  private readonly runs: string[][] = [];

  /** The key must not be there yet. */
  add(key: string): void {
    const { runs } = this;
    if (runs.length === 0) {
      runs.push([key]);
      return;
    }
    const index = Math.min(
      this.runFor((each) => each >= key),
      runs.length - 1,
    );
    const run = runs[index];
    run.splice(
      firstIndex(run.length, (at) => run[at] >= key),
      0,
      key,
    );
    if (run.length > LONGEST_RUN) runs.splice(index + 1, 0, run.splice(LONGEST_RUN / 2));
  }

  /** The key must be there. */
  remove(key: string): void {
    const index = this.runFor((each) => each >= key);
    const run = this.runs[index];
    run.splice(
      firstIndex(run.length, (at) => run[at] >= key),
      1,
    );
    if (run.length === 0) this.runs.splice(index, 1);
  }

  /** The lowest key that `isPast` holds for. It must hold for all higher ones. */
  first(isPast: (key: string) => boolean = () => true): string | undefined {
    const run = this.runs[this.runFor(isPast)];
    return run?.[firstIndex(run.length, (at) => isPast(run[at]))];
  }

  all(): string[] {
    return this.runs.flat();
  }

  private runFor(isPast: (key: string) => boolean): number {
    const { runs } = this;
    return firstIndex(runs.length, (at) => isPast(runs[at][runs[at].length - 1]));
  }
}
