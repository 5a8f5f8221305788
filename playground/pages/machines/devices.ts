// The devices, and the media that the user mounts on them.
import type { Attachment, DeviceState } from "../../../sdk/machines/machine.ts";
import type { PooledMachine } from "../../../sdk/offload/machines.ts";
import { button, field, type Notice, options, select, table, toolbar } from "../../ui/controls.ts";
import { fill, h } from "../../ui/dom.ts";
import { type Dropped, download, picker } from "../../ui/files.ts";
import type { Kind } from "./catalog.ts";

export interface DevicesHost {
  machine(): PooledMachine;
  /** Loads a program from a device, and runs it. */
  ipl(address: string): unknown;
  refresh(): unknown;
  notice: Notice;
}

const TAPE_NAME = /\.(aws|tap|tape|p7b|het|e11)$/i;

export class Devices {
  readonly #host: DevicesHost;
  readonly #drive = select([]);
  readonly #ring = h("input", { type: "checkbox" });
  readonly #list = h("div");
  readonly #mounted = new Map<string, Attachment>();
  readonly element: HTMLElement;
  #kind: Kind | undefined;
  #shown = "";

  constructor(host: DevicesHost) {
    const { notice } = host;
    const open = picker(
      "Mount a file",
      notice.guard(([file]: Dropped[]) => this.#mount(this.#drive.value, file)),
    );
    const scratch = button(
      "Mount a blank",
      notice.guard(() => this.#mount(this.#drive.value)),
    );
    this.#host = host;
    this.#drive.ariaLabel = "Drive";
    this.element = h(
      "div",
      { class: "scroll devices" },
      h(
        "div",
        { class: "padded" },
        toolbar(this.#drive, open, field("Write ring", this.#ring), scratch),
      ),
      this.#list,
    );
  }

  connect(kind: Kind): void {
    this.#kind = kind;
    this.#mounted.clear();
    fill(
      this.#drive,
      options(kind.drives.map(({ address, type }) => [address, `${address} · ${type}`])),
    );
  }

  /** A tape goes on the first free tape drive, and anything else on the first reader or disk. */
  async drop(file: Dropped): Promise<void> {
    const fitting =
      this.#kind?.drives.filter(({ type }) => (type === "tape") === TAPE_NAME.test(file.path)) ??
      [];
    const drive = fitting.find(
      ({ address, type }) => type !== "tape" || !this.#mounted.has(address),
    );
    if (!drive) throw new Error(`${this.#kind?.title} has no free device for ${file.path}.`);
    await this.#mount(drive.address, file);
  }

  /** Runs `clear`, which empties the machine, and mounts the media again as they then were. */
  async keepingMedia(clear: () => Promise<void>): Promise<void> {
    const machine = this.#host.machine();
    for (const [address, attachment] of this.#mounted) {
      if (attachment.writable)
        attachment.data = await machine
          .media(address)
          .then((data) => (data.length > 0 ? data : undefined));
    }
    await clear();
    for (const [address, attachment] of this.#mounted) await machine.attach(address, attachment);
  }

  show(devices: DeviceState[]): void {
    const { notice, machine, ipl } = this.#host;
    const state = JSON.stringify([devices, [...this.#mounted].map(([, { name }]) => name)]);
    if (state === this.#shown) return;
    this.#shown = state;
    const rows = devices.map(({ address, type, status }) => {
      const media = this.#mounted.get(address);
      const save = notice.guard(async () =>
        download(media?.name ?? `${address}.${type}`, await machine().media(address)),
      );
      const actions = media && [
        button("IPL", () => ipl(address), { "aria-label": `IPL from ${address}` }),
        media.writable && button("Save", save, { "aria-label": `Save ${address}` }),
      ];
      return [
        address,
        type,
        [media?.name, status].filter(Boolean).join(": "),
        h("div", { class: "group" }, actions),
      ];
    });
    fill(this.#list, table(["Address", "Device", "State", "Media"], rows));
  }

  /** The guest writes on a copy, so the user's file cannot change. */
  async #mount(address: string, dropped?: Dropped): Promise<void> {
    const type = this.#kind?.drives.find((drive) => drive.address === address)?.type as string;
    const data = dropped && new Uint8Array(await dropped.file.arrayBuffer());
    // An operating system refuses to start from a tape that it could write on.
    const writable = type === "disk" || (type === "tape" && (this.#ring.checked || !dropped));
    const attachment = { type, data, name: dropped?.path, writable };
    await this.#host.machine().attach(address, attachment);
    this.#mounted.set(address, attachment);
    this.#host.notice.say(`${dropped?.path ?? "A blank"} is on the ${type} at ${address}.`);
    await this.#host.refresh();
  }
}
