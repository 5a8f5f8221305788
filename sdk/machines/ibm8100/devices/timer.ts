// Our timer: it requests an interruption at a fixed interval of the guest's time.
import { Adapter, type AdapterState, type Reply, Status } from "./adapter.ts";

const Command = { setInterval: 0x10, readTicks: 0x11, readClock: 0x13 };
const MICROSECONDS_PER_UNIT = 100;

export interface TimerState extends AdapterState {
  /** In microseconds; zero when it is stopped. */
  interval: number;
  /** Since the guest last read them. */
  ticks: number;
}

export class Timer extends Adapter<TimerState> {
  readonly type = "timer";

  static initial(): TimerState {
    return { status: 0, level: 1, interval: 0, ticks: 0 };
  }

  get summary(): string {
    const { interval } = this.state;
    return interval === 0 ? "stopped" : `every ${interval / 1000} ms`;
  }

  override reset(): void {
    super.reset();
    this.state.interval = this.state.ticks = 0;
  }

  override proceed(): void {
    const { state } = this;
    const due = state.due ?? 0;
    const ticks = Math.floor((this.bus.now() - due) / state.interval) + 1;
    state.ticks = Math.min(state.ticks + ticks, 0xffff);
    state.due = due + ticks * state.interval;
    state.status |= Status.request;
  }

  protected perform(command: number, data: number): Reply | undefined {
    const { state } = this;
    const { ticks } = state;
    if (command === Command.readClock) return Math.floor(this.bus.now() / 1000) % 0x10000;
    if (command === Command.setInterval) {
      state.interval = data * MICROSECONDS_PER_UNIT;
      state.due = data === 0 ? undefined : this.bus.now() + state.interval;
    } else if (command !== Command.readTicks) return undefined;
    state.ticks = 0;
    return ticks;
  }
}
