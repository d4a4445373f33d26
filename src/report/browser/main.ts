import { clamp } from "../../geometry/point.js";
import { crackDotsOf } from "./crackDots.js";
import { DeckMap } from "./deckMap.js";
import { byId } from "./dom.js";
import { layersOf } from "./layers.js";
import { addLayerSwitches, connectMapControls } from "./mapControls.js";
import type { PageData } from "./pageData.js";
import { countBy } from "./playback.js";
import { Player } from "./player.js";

const data = JSON.parse(byId("data").textContent) as PageData;
const dots = crackDotsOf(data);
const layers = layersOf(data, dots);

// The page opens on the finished mission, unless its address ends in a time such as "#t=42".
const linkedTime = /^#t=(\d+(\.\d+)?)$/.exec(location.hash)?.[1];
const firstTime = clamp(Number(linkedTime ?? data.duration), 0, data.duration);

const map = new DeckMap(data, layers, firstTime);
connectMapControls(map, data);
addLayerSwitches(map, layers);
new Player(data.duration, firstTime, (time) => {
  map.showTime(time);
  if (dots.length)
    byId("filled").textContent = `${Math.floor((100 * countBy(dots, time)) / dots.length)}% of cracks filled`;
});
