// State that a lazily loaded family keeps with a system, a job or an activation group, so that the
// core need not know of it.

export interface Part {
  /** Called when its owner ends, newest part first. `failed` says that the end is abnormal. */
  end?(failed: boolean): void | Promise<void>;
}

export class Parts<Owner> {
  private readonly made = new Map<unknown, object>();

  constructor(private readonly owner: Owner) {}

  /** The owner's one instance of this class, made on first use. */
  get<T extends object>(kind: new (owner: Owner) => T): T {
    let part = this.made.get(kind);
    if (!part) {
      part = new kind(this.owner);
      this.made.set(kind, part);
    }
    return part as T;
  }

  /** Ends every part, even if one fails, and then throws the first failure. */
  async end(failed: boolean): Promise<void> {
    const parts = [...this.made.values()].reverse() as Part[];
    await inTurn(parts.map((part) => () => part.end?.(failed)));
    this.made.clear();
  }
}

/** Takes every step, even if one fails, and then throws the first failure. */
export async function inTurn(steps: (() => unknown)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
