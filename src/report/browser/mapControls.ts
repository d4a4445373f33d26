import { add, distance, subtract, type Point } from "../../geometry/point.js";
import type { DeckMap } from "./deckMap.js";
import { byId } from "./dom.js";

const ZOOM_STEP = 1.6;
/** In pixels: how far a finger may slip in a tap, and how far an arrow key moves the map. */
const [TAP_SLIP, KEY_STEP] = [12, 20];
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -KEY_STEP, y: 0 },
  ArrowRight: { x: KEY_STEP, y: 0 },
  ArrowUp: { x: 0, y: -KEY_STEP },
  ArrowDown: { x: 0, y: KEY_STEP },
};

/** Dragging, the wheel, pinching, the arrow keys and the zoom buttons. A tap picks its place, and Enter the middle. */
export function connectMapControls(map: DeckMap, onPick?: (place: Point) => void): void {
  connectDragging(map, onPick);
  map.element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      map.zoomBy(Math.exp(-pixels / 400), map.placeAt(event));
    },
    { passive: false },
  );
  map.element.addEventListener("keydown", (event) => {
    if (event.key === "Enter") onPick?.(map.centre);
    const [step, corner] = [ARROWS[event.key], map.element.getBoundingClientRect()];
    if (!step) return;
    event.preventDefault();
    map.moveBy(subtract(map.placeAt(add(corner, step)), map.placeAt(corner)));
  });
  byId("zoom-in").onclick = () => map.zoomBy(ZOOM_STEP);
  byId("zoom-out").onclick = () => map.zoomBy(1 / ZOOM_STEP);
  byId("zoom-fit").onclick = () => map.fit();
}

function connectDragging(map: DeckMap, onTap?: (place: Point) => void): void {
  const pressed = new Map<number, Point>();
  let tap: Point | undefined;
  map.element.onpointerdown = (event) => {
    map.element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, { x: event.x, y: event.y });
    tap = pressed.size === 1 ? { x: event.x, y: event.y } : undefined;
  };
  map.element.onpointerup = () => tap && onTap?.(map.placeAt(tap));
  map.element.onlostpointercapture = (event) => pressed.delete(event.pointerId);
  map.element.onpointermove = (event) => {
    const before = pressed.get(event.pointerId);
    if (!before || (tap && distance(event, tap) <= TAP_SLIP)) return;
    const other = [...pressed.values()].find((finger) => finger !== before);
    tap = undefined;
    pressed.set(event.pointerId, { x: event.x, y: event.y });
    if (other) map.zoomBy(distance(event, other) / Math.max(1, distance(before, other)), map.placeAt(other));
    else map.moveBy(subtract(map.placeAt(before), map.placeAt(event)));
  };
}
