// The graphics screen. While a program reads, the mouse answers it. At other times the mouse drags
// segments in the picture alone.
import {
  drawOnCanvas,
  type Picture,
  type Point,
  type Prompt,
  pickSegment,
  type UserAction,
} from "../../../sdk/gddm/index.ts";
import { h, messageOf } from "../../ui/dom.ts";
import { boxBetween, withEcho, withLine, withSegmentMoved } from "./overlay.ts";

interface Reading {
  prompt: Prompt;
  answer(action: UserAction): void;
}

export class Display {
  readonly #canvas = h("canvas", { role: "img", "aria-label": "Picture", hidden: true });
  readonly element = h("div", { class: "gddm-screen" }, this.#canvas);
  readonly status = h("span", { class: "status", role: "status" });
  picture: Picture | undefined;
  #reading: Reading | undefined;
  #pointer: Point | undefined;
  /** Where the pointer has been since its button went down. */
  #trail: Point[] = [];
  #dragged: number | undefined;
  #frame: number | undefined;

  constructor() {
    this.#canvas.onpointerdown = (event) => this.#press(event);
    this.#canvas.onpointermove = (event) => this.#move(event);
    this.#canvas.onpointerup = (event) => this.#release(event);
    this.#canvas.onpointercancel = () => this.show(this.picture, this.#reading);
  }

  show(picture: Picture | undefined, reading?: Reading): void {
    [this.picture, this.#reading] = [picture, reading];
    [this.#trail, this.#dragged, this.#pointer] = [[], undefined, undefined];
    this.status.textContent = "";
    this.#redraw();
  }

  #placeOf({ clientX, clientY }: PointerEvent): Point {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    return {
      x: ((clientX - left) * this.#canvas.width) / width,
      y: ((clientY - top) * this.#canvas.height) / height,
    };
  }

  #press(event: PointerEvent): void {
    if (!this.picture || event.button !== 0) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#pointer = this.#placeOf(event);
    this.#trail = [this.#pointer];
    if (this.#reading) return;
    const owner = pickSegment(this.picture, this.#pointer);
    this.#dragged = owner?.segment;
    this.status.textContent = owner ? `Segment ${owner.segment}, tag ${owner.tag}` : "No segment";
  }

  #move(event: PointerEvent): void {
    this.#pointer = this.#placeOf(event);
    if (this.#trail.length > 0) this.#trail.push(this.#pointer);
    if (this.#trail.length > 0 || this.#reading?.prompt.echo) this.#redraw();
  }

  #release(event: PointerEvent): void {
    const [trail, at] = [this.#trail, this.#placeOf(event)];
    if (trail.length === 0) return;
    this.#pointer = at;
    if (this.#dragged) this.picture = this.#shown();
    [this.#trail, this.#dragged] = [[], undefined];
    const box = trail.length > 1 ? boxBetween(trail[0], at) : undefined;
    this.#reading?.answer({ key: "Button1", at, strokes: [trail], box });
    this.#redraw();
  }

  #shown(): Picture | undefined {
    const [picture, pointer, prompt] = [this.picture, this.#pointer, this.#reading?.prompt];
    if (!picture || !pointer) return picture;
    if (this.#dragged) return withSegmentMoved(picture, this.#dragged, this.#trail[0], pointer);
    if (prompt?.echo) return withEcho(picture, prompt.echo, pointer);
    const isDrawing = prompt?.devices.includes("stroke") && this.#trail.length > 1;
    return isDrawing ? withLine(picture, this.#trail) : picture;
  }

  /** A program can show pictures faster than they can be drawn. */
  #redraw(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const picture = this.#shown();
      this.#canvas.hidden = !picture;
      try {
        if (picture)
          drawOnCanvas(this.#canvas.getContext("2d") as CanvasRenderingContext2D, picture);
      } catch (error) {
        this.#canvas.hidden = true;
        this.status.textContent = messageOf(error);
      }
    });
  }
}
