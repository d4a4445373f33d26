import { placeName, type Georeference } from "../model/georeference.js";
import type { FleetRobot } from "./fleet/fleetRobot.js";
import type { Left } from "./status.js";

const WHY: Record<Left["reason"], string> = {
  go_home: "as robots were sent home",
  keep_out: "behind a keep-out",
  cut_off: "on a part of the deck that has been cut off",
  wreck: "under or behind a robot that is out",
  no_robot: "on a part of the deck that has no robot",
  out_of_reach: "out of reach",
  not_paid: "by the pay rule",
  deferred: "for another night, to reopen in time",
};

/** Work that `start` can take up, once the way to it is open. A mission that leaves any is not complete. */
export const isPutOff = ({ reason }: Left): boolean => ["go_home", "keep_out", "cut_off"].includes(reason);

/** What was left and why, a sentence for each reason. */
export function leftText(left: readonly Left[]): string {
  const sentences = left.map(({ reason, crackM, groundM2 }) => {
    const crack = crackM > 0 ? [`${Math.max(crackM, 0.01).toFixed(2)} m of crack`] : [];
    const ground = groundM2 >= 0.005 || crackM === 0 ? [`${Math.max(groundM2, 0.01).toFixed(2)} m² of ground`] : [];
    return `Left ${WHY[reason]}: ${[...crack, ...ground].join(" and ")}.`;
  });
  return sentences.join(" ");
}

/** Where each robot stands that will not leave the deck by itself. */
export const fetchText = (robots: readonly FleetRobot[], georeference?: Georeference): string =>
  robots
    .filter(
      ({ state, feed, line, isOnDeck }) =>
        state.isOut && !state.isAwaited && (feed.position ? isOnDeck : line.length > 0),
    )
    .map(({ name, feed, line }) => {
      return `Fetch ${name} from ${line.length > 1 ? "near " : ""}${placeName(feed.position ?? line[0], georeference)}.`;
    })
    .join(" ");
