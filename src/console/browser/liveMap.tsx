import { useEffect, useRef, useState } from "preact/hooks";
import { distance, ORIGIN, type Point } from "../../geometry/point.js";
import { DeckMap } from "../../report/browser/deckMap.js";
import { connectMapControls } from "../../report/browser/mapControls.js";
import { fromPicture, type DeckFrame } from "../../report/deckFrame.js";
import { useControls } from "./controls.js";
import type { Link } from "./link.js";
import { liveLayers } from "./liveLayers.js";
import type { Choice } from "./robots.js";
import { timeOfDay } from "./words.js";

const NO_DECK: DeckFrame = { origin: ORIGIN, turn: 0, width: 10, height: 10, arrow: { degrees: 0, label: "" } };
/** How far from a robot a gloved finger may land. */
const FINGER_PX = 30;

/** A tap picks a robot or, while a keep-out is being drawn, adds a corner. */
export function LiveMap({ choose, ...shown }: Link & Choice) {
  const [corners, setCorners] = useState<readonly Point[]>();
  const frame = shown.deck?.deck?.frame;
  const map = useRef<DeckMap>(undefined);
  const pick = (picked: Point) => {
    if (!frame || !map.current) return;
    const place = fromPicture(picked, frame);
    if (corners) return setCorners((last = []) => [...last, place]);
    const reach = Math.max(shown.deck?.deck?.robot.bodyRadius ?? 0, FINGER_PX / map.current.pixelsPerMetre);
    const gaps = shown.status?.robots.map(({ position }) => (position ? distance(position, place) : Infinity)) ?? [];
    choose(shown.status?.robots[gaps.indexOf(Math.min(reach, ...gaps))]?.name);
  };
  const latest = useRef({ scene: { ...shown, corners }, pick });
  latest.current = { scene: { ...shown, corners }, pick };

  useEffect(() => {
    map.current = new DeckMap(
      NO_DECK,
      liveLayers(() => latest.current.scene),
      0,
    );
    connectMapControls(map.current, (place) => latest.current.pick(place));
  }, []);
  useEffect(() => map.current?.showFrame(frame ?? NO_DECK), [JSON.stringify(frame)]);
  useEffect(() => map.current?.redraw("deck"), [shown.deck]);
  useEffect(() => map.current?.redraw("routes"), [shown.routes]);
  useEffect(() => map.current?.redraw("work"), [shown.work]);
  useEffect(() => map.current?.redraw("robots"), [shown.status, shown.chosen, corners]);

  const draw = (next: readonly Point[] | undefined) => {
    setCorners(next);
    if (next?.length === 0) map.current?.element.focus();
  };
  return (
    <section id="deck">
      <div
        id="map"
        class={corners ? "drawing" : ""}
        role="application"
        tabIndex={0}
        aria-label="Map of the deck. Arrow keys move it, and Enter picks its middle."
      >
        <div id="stack" />
        <div id="scale" />
        <div id="north" />
        <p id="legend">
          <span class="open">open</span> <span class="wet">wet</span> <span class="cured">cured</span>
        </p>
      </div>
      <div id="tools">
        <Drawing corners={corners} draw={draw} canDraw={frame !== undefined} />
        <button id="zoom-out" aria-label="Zoom out">
          −
        </button>
        <button id="zoom-in" aria-label="Zoom in">
          +
        </button>
        <button id="zoom-fit">Fit</button>
      </div>
    </section>
  );
}

interface DrawingProps {
  readonly corners: readonly Point[] | undefined;
  readonly draw: (corners: readonly Point[] | undefined) => void;
  readonly canDraw: boolean;
}

function Drawing({ corners, draw, canDraw }: DrawingProps) {
  const { isLive, command } = useControls();
  const close = async () => {
    // A name that another tablet had used would replace that keep-out.
    const name = `Drawn at ${timeOfDay(Date.now(), true)} (${Math.random().toString(36).slice(2, 5)})`;
    if ((await command("keep_out", { name, outline: { points: corners } })).success) draw(undefined);
  };
  return (
    <div id="drawing">
      {corners ? (
        <>
          <button class="danger" disabled={!isLive || corners.length < 3} onClick={() => void close()}>
            Keep out
          </button>
          <button disabled={corners.length === 0} onClick={() => draw(corners.slice(0, -1))}>
            Undo
          </button>
          <button onClick={() => draw(undefined)}>Cancel</button>
          <span>{corners.length < 3 ? "Tap its corners on the map." : "Tap Keep out to close it."}</span>
        </>
      ) : (
        <button disabled={!canDraw} onClick={() => draw([])}>
          Draw keep-out
        </button>
      )}
    </div>
  );
}
