import { add, clamp, scale, subtract, type Point } from "../../geometry/point.js";
import type { DeckFrame } from "../deckFrame.js";
import { rounded } from "../svg/markup.js";
import { niceStep } from "../svg/viewport.js";
import { byId } from "./dom.js";
import { Painter, type Layer, type View } from "./painter.js";

const FIT_MARGIN_PX = 26;
const CLOSE_VIEW_M = 6;
const MOST_PIXELS_PER_METRE = 1500;
/** While the user drags or zooms, the canvases are only moved; they are drawn again after this long a rest. */
const REST_MS = 90;

interface Sheet {
  readonly layer: Layer;
  readonly canvas: HTMLCanvasElement;
  painter?: Painter;
}

/** The stack of canvases, at some time of the mission and some place on the deck. */
export class DeckMap {
  readonly element = byId("map");
  private readonly stack = byId("stack");
  private readonly sheets: Sheet[];
  private view: View;
  private paintedView: View;
  private fitted = true;
  private time: number;
  private restTimer = 0;

  constructor(
    private frame: DeckFrame,
    layers: readonly Layer[],
    time: number,
  ) {
    this.sheets = layers.map((layer) => {
      const canvas = this.stack.appendChild(document.createElement("canvas"));
      canvas.dataset.layer = layer.id;
      canvas.style.opacity = String(layer.opacity ?? 1);
      return { layer, canvas };
    });
    this.time = time;
    this.view = this.paintedView = this.wholeDeck();
    // This also fires once at the start, which draws the first picture.
    new ResizeObserver(() => {
      if (this.fitted) this.view = this.wholeDeck();
      this.repaint();
    }).observe(this.element);
  }

  showLayer(id: string, shown: boolean): void {
    for (const { layer, canvas } of this.sheets) if (layer.id === id) canvas.hidden = !shown;
  }

  /** For another deck. */
  showFrame(frame: DeckFrame): void {
    this.frame = frame;
    this.fit();
  }

  /** For layers whose content has changed. */
  redraw(...ids: readonly string[]): void {
    for (const sheet of this.sheets) if (ids.includes(sheet.layer.id)) this.paint(sheet);
  }

  get centre(): Point {
    return this.view.centre;
  }

  get pixelsPerMetre(): number {
    return this.view.pixelsPerMetre;
  }

  showTime(time: number): void {
    const before = this.time;
    this.time = time;
    for (const sheet of this.sheets) {
      if (!sheet.layer.advance) continue;
      if (time < before || !sheet.painter) this.paint(sheet);
      else sheet.layer.advance(sheet.painter, before, time);
    }
  }

  /** The place on the deck under a point of the window. */
  placeAt(client: Point): Point {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const offset = { x: client.x - left - width / 2, y: top + height / 2 - client.y };
    return add(this.view.centre, scale(offset, 1 / this.view.pixelsPerMetre));
  }

  moveBy(metres: Point): void {
    this.look({ ...this.view, centre: add(this.view.centre, metres) });
  }

  /** `about` stays where it is on the screen. */
  zoomBy(factor: number, about = this.view.centre): void {
    const least = this.wholeDeck().pixelsPerMetre / 2;
    const pixelsPerMetre = clamp(this.view.pixelsPerMetre * factor, least, MOST_PIXELS_PER_METRE);
    const centre = add(about, scale(subtract(this.view.centre, about), this.view.pixelsPerMetre / pixelsPerMetre));
    this.look({ centre, pixelsPerMetre });
  }

  closeIn(centre: Point): void {
    this.look({
      centre,
      pixelsPerMetre: Math.max(this.wholeDeck().pixelsPerMetre, this.element.clientHeight / CLOSE_VIEW_M),
    });
  }

  fit(): void {
    this.look(this.wholeDeck());
    this.fitted = true;
  }

  private wholeDeck(): View {
    const room = (pixels: number): number => Math.max(1, pixels - 2 * FIT_MARGIN_PX);
    const { clientWidth, clientHeight } = this.element;
    return {
      centre: { x: 0, y: 0 },
      pixelsPerMetre: Math.min(room(clientWidth) / this.frame.width, room(clientHeight) / this.frame.height),
    };
  }

  private look(view: View): void {
    this.view = view;
    this.fitted = false;
    const shift = scale(subtract(this.paintedView.centre, view.centre), view.pixelsPerMetre);
    const zoom = view.pixelsPerMetre / this.paintedView.pixelsPerMetre;
    this.stack.style.transform = `translate(${shift.x}px, ${-shift.y}px) scale(${zoom})`;
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => this.repaint(), REST_MS);
  }

  private repaint(): void {
    this.paintedView = this.view;
    this.stack.style.transform = "";
    for (const sheet of this.sheets) this.paint(sheet);
    const metres = niceStep(140 / this.view.pixelsPerMetre);
    const bar = byId("scale");
    bar.style.width = `${metres * this.view.pixelsPerMetre}px`;
    bar.textContent = `${rounded(metres, 3)} m`;
    byId("north").textContent = this.frame.arrow.label;
    byId("north").style.setProperty("--turn", `${this.frame.arrow.degrees}deg`);
  }

  private paint(sheet: Sheet): void {
    sheet.painter = new Painter(sheet.canvas, this.element.clientWidth, this.element.clientHeight, this.paintedView);
    sheet.layer.begin?.(sheet.painter);
    sheet.layer.advance?.(sheet.painter, -Infinity, this.time);
  }
}
