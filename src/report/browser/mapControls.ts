import { add, distance, subtract, type Point } from "../../geometry/point.js";
import { placeName } from "../../model/georeference.js";
import type { DeckMap } from "./deckMap.js";
import { allOf, byId } from "./dom.js";
import type { Layer } from "./layers.js";
import type { PageData } from "./pageData.js";

const ZOOM_STEP = 1.6;

/** Dragging, the wheel, pinching, the zoom buttons and the buttons that lead to a finding. */
export function connectMapControls(map: DeckMap, { origin, georeference, findings }: PageData): void {
  connectDragging(map);
  map.element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      map.zoomBy(Math.exp(-pixels / 400), map.placeAt(event));
    },
    { passive: false },
  );
  map.element.addEventListener("pointermove", (event) => {
    byId("pointer").textContent = placeName(add(origin, map.placeAt(event)), georeference).slice(1, -1);
  });
  byId("zoom-in").onclick = () => map.zoomBy(ZOOM_STEP);
  byId("zoom-out").onclick = () => map.zoomBy(1 / ZOOM_STEP);
  byId("zoom-fit").onclick = () => map.fit();
  for (const button of allOf("[data-finding]")) {
    button.onclick = () => {
      map.closeIn(findings[Number(button.dataset.finding)].places[0]);
      map.element.scrollIntoView({ block: "nearest" });
    };
  }
}

function connectDragging(map: DeckMap): void {
  const pressed = new Map<number, Point>();
  map.element.onpointerdown = (event) => {
    map.element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, { x: event.x, y: event.y });
  };
  map.element.onlostpointercapture = (event) => pressed.delete(event.pointerId);
  map.element.onpointermove = (event) => {
    const before = pressed.get(event.pointerId);
    if (!before) return;
    const other = [...pressed.values()].find((finger) => finger !== before);
    pressed.set(event.pointerId, { x: event.x, y: event.y });
    if (other) map.zoomBy(distance(event, other) / Math.max(1, distance(before, other)), map.placeAt(other));
    else map.moveBy(subtract(map.placeAt(before), map.placeAt(event)));
  };
}

export function addLayerSwitches(map: DeckMap, layers: readonly Layer[]): void {
  for (const { id, label } of layers) {
    if (!label) continue;
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: true });
    box.onchange = () => map.showLayer(id, box.checked);
    byId("layers").appendChild(document.createElement("label")).append(box, label);
  }
}
