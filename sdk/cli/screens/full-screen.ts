// Screens on a terminal, in its alternate buffer, with the keyboard in raw mode.
import type { Key as Keypress } from "node:readline";
import { type EditingKey, ScreenEditor, type Span } from "../../system/screens/editor.ts";
import {
  type Color,
  isKey,
  type Key,
  type Screen,
  type ScreenReply,
} from "../../system/screens/screen.ts";

const readline = process.getBuiltinModule("node:readline");

const CONTROL = "\x1b[";
/** The alternate buffer, in which a line that is too long does not wrap. */
const ENTER = `${CONTROL}?1049h${CONTROL}?7l`;
const LEAVE = `${CONTROL}0m${CONTROL}?7h${CONTROL}?1049l`;
const COLORS: Record<Color, number> = {
  green: 32,
  white: 97,
  red: 91,
  turquoise: 36,
  yellow: 93,
  pink: 95,
  blue: 94,
};
const HINT = "Esc 1..9 0 - = F1..F12   Shift: F13..F24   Ctrl-X Field Exit   Ctrl-C End";

const KEYS: Record<string, Key | EditingKey | undefined> = {
  return: "Enter",
  enter: "Enter",
  tab: "Tab",
  up: "Up",
  down: "Down",
  left: "Left",
  right: "Right",
  home: "Home",
  end: "End",
  pageup: "PageUp",
  pagedown: "PageDown",
  backspace: "Backspace",
  delete: "Delete",
  insert: "Insert",
  escape: "Reset",
};
const WITH_CONTROL: Record<string, Key | EditingKey | undefined> = {
  x: "FieldExit",
  p: "Print",
  l: "Clear",
  g: "Help",
  r: "Reset",
};
/** After Esc these stand for F1 to F24, for terminals that keep function keys to themselves. */
const TOP_ROW = "1234567890-=!@#$%^&*()_+";

function keyOf({ name = "", sequence = "", ctrl, shift }: Keypress): Key | EditingKey | undefined {
  const place = sequence.length === 2 && sequence[0] === "\x1b" ? TOP_ROW.indexOf(sequence[1]) : -1;
  const number = /^f\d+$/.test(name) ? Number(name.slice(1)) + (shift ? 12 : 0) : place + 1;
  const functionKey = `F${number}`;
  if (isKey(functionKey)) return functionKey;
  if (name === "tab" && shift) return "BackTab";
  return (ctrl ? WITH_CONTROL : KEYS)[name];
}

function styled({ text, color, reverse, underline, blink }: Span): string {
  const hue = process.env.NO_COLOR ? color === "white" && 1 : COLORS[color];
  return `${CONTROL}${["0", hue, underline && 4, blink && 5, reverse && 7].filter(Boolean).join(";")}m${text}`;
}

export class FullScreen {
  private editor: ScreenEditor | undefined;
  private answer: ((reply: ScreenReply | undefined) => void) | undefined;
  /** Keys that were pressed while the program was busy. */
  private readonly ahead: Keypress[] = [];
  private isEntered = false;
  /** The rows that the terminal has now. */
  private drawn: string[] = [];

  show(screen: Screen): Promise<ScreenReply | undefined> {
    this.enter();
    this.editor = new ScreenEditor(screen);
    if (screen.alarm) process.stdout.write("\x07");
    return new Promise((resolve) => {
      if (screen.waiting) this.answer = resolve;
      else resolve(undefined);
      this.takeKeys();
    });
  }

  leave = (): void => {
    if (!this.isEntered) return;
    this.isEntered = false;
    process.stdin.off("keypress", this.onKey).off("end", this.onEnd).setRawMode(false).pause();
    process.stdout.off("resize", this.redraw).write(LEAVE);
    process.off("exit", this.leave).off("SIGTERM", this.stop);
  };

  private enter(): void {
    if (this.isEntered) return;
    this.isEntered = true;
    this.drawn = [];
    readline.emitKeypressEvents(process.stdin);
    process.stdin.on("keypress", this.onKey).on("end", this.onEnd).setRawMode(true).resume();
    process.stdout.on("resize", this.redraw).write(ENTER);
    process.on("exit", this.leave).on("SIGTERM", this.stop);
  }

  private readonly stop = (signal: NodeJS.Signals): void => {
    this.leave();
    process.kill(process.pid, signal);
  };

  private readonly onEnd = (): void => this.answer?.(undefined);

  /** At a screen Ctrl-C ends the job in good order. While the program is busy it is the usual signal. */
  private readonly onKey = (_text: string | undefined, keypress: Keypress): void => {
    if (!(keypress.ctrl && keypress.name === "c")) {
      this.ahead.push(keypress);
      this.takeKeys();
    } else if (this.answer) this.send(undefined);
    else this.stop("SIGINT");
  };

  private takeKeys(): void {
    const { editor, ahead } = this;
    while (editor && this.answer && ahead.length > 0) {
      const keypress = ahead.shift() as Keypress;
      const key = keyOf(keypress);
      const { sequence = "", ctrl } = keypress;
      const isText = !key && !ctrl && !sequence.startsWith("\x1b");
      const reply = key ? editor.press(key) : isText ? editor.type(sequence) : undefined;
      if (reply) this.send(reply);
    }
    this.draw();
  }

  private send(reply: ScreenReply | undefined): void {
    this.answer?.(reply);
    this.answer = undefined;
  }

  private readonly redraw = (): void => {
    this.drawn = [];
    this.draw();
  };

  /** Sends only the rows that have changed. */
  private draw(): void {
    const { editor } = this;
    if (!editor) return;
    const { rows, columns } = editor.screen;
    const { row, column } = editor.cursor;
    const room = { rows: process.stdout.rows || rows, columns: process.stdout.columns || columns };
    const isCut = room.rows < rows || room.columns < columns;
    const notice =
      editor.fault ?? (isCut ? `This screen needs a terminal of ${columns} by ${rows}` : undefined);
    const lines = editor
      .spans()
      .map((spans) => spans.map(styled).join(""))
      .slice(0, room.rows);
    const status = `${CONTROL}0;${notice ? 7 : 2}m${notice ?? (editor.inserting ? "Insert" : HINT)}`;
    if (notice || room.rows > rows) lines[Math.min(rows, room.rows - 1)] = status;
    let text = lines.length === this.drawn.length ? "" : `${CONTROL}0m${CONTROL}2J`;
    for (const [index, line] of lines.entries())
      if (line !== this.drawn[index] || lines.length !== this.drawn.length)
        text += `${CONTROL}${index + 1};1H${CONTROL}0m${CONTROL}2K${line}`;
    this.drawn = lines;
    process.stdout.write(`${text}${CONTROL}0m${CONTROL}${row};${column}H`);
  }
}
