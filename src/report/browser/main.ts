import type { Point } from "../../geometry/point.js";
import { placeName } from "../../model/georeference.js";
import { fromPicture } from "../deckFrame.js";
import { COLOURS } from "../svg/palette.js";
import { crackDotsOf } from "./crackDots.js";
import { DeckMap } from "./deckMap.js";
import { allOf, byId } from "./dom.js";
import { layersOf } from "./layers.js";
import { connectMapControls } from "./mapControls.js";
import type { PageData } from "./pageData.js";
import type { Layer } from "./painter.js";
import { countBy } from "./playback.js";
import { Player } from "./player.js";

const data = JSON.parse(byId("data").textContent) as PageData;
const dots = crackDotsOf(data);
let marked: readonly Point[] = [];
const markLayer: Layer = {
  id: "mark",
  begin: (painter) => marked.forEach((place) => painter.disc(place, 22 * painter.pixel, "transparent", COLOURS.ink, 3)),
};
const layers = [...layersOf(data, dots), markLayer];
const map = new DeckMap(data.frame, layers, data.duration);

connectMapControls(map);
map.element.addEventListener("pointermove", (event) => {
  byId("pointer").textContent = placeName(fromPicture(map.placeAt(event), data.frame), data.georeference).slice(1, -1);
});
for (const { id, label } of layers) {
  if (!label) continue;
  const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: true });
  box.onchange = () => map.showLayer(id, box.checked);
  byId("layers").appendChild(document.createElement("label")).append(box, label);
}
addEventListener(
  "beforeprint",
  () => (byId("printed").textContent = `Printed on ${new Date().toLocaleDateString("sv")}`),
);
for (const entry of allOf("[data-finding], [data-event]")) entry.addEventListener("click", () => pointOut(entry));

new Player(data, (time) => {
  map.showTime(time);
  if (dots.length)
    byId("filled").textContent = `${Math.floor((100 * countBy(dots, time)) / dots.length)}% of cracks filled`;
});

/** Marks the places of a line in a list. Its words go onto the map, as the list may then be out of sight. */
function pointOut({ dataset: { finding, event }, innerText, title }: HTMLElement): void {
  marked = finding ? data.findings[Number(finding)].places : [data.eventPlaces[Number(event)] ?? []].flat();
  byId("caption").textContent = (innerText || title).replaceAll("\n", " · ");
  if (marked.length > 0) map.closeIn(marked[0]);
  map.redraw(markLayer.id);
  map.element.scrollIntoView({ block: "nearest" });
}
