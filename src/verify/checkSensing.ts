import { difference, intersection } from "../geometry/clipping.js";
import { regionArea, type Region } from "../geometry/region.js";
import type { Unreachable } from "../model/assessment.js";
import { LegIndex, SLACK, type TrackLeg } from "./legs.js";
import { Patches, totalAmount, type Spot } from "./patches.js";
import type { Limit } from "../work/reach.js";
import { unsensedGround } from "./unsensedGround.js";

/** Less unsensed ground than this, in square metres, is rounding. */
export const UNSENSED_LIMIT = 0.001;

export interface SensingCheck {
  readonly missed: readonly Spot[];
  readonly unreachable: readonly Unreachable[];
}

/** Every leg senses, whatever its mode. `open` is the ground that has not been sensed before. */
export function checkSensing(
  open: Region,
  limits: readonly Limit[],
  legs: readonly TrackLeg[],
  radius: number,
): SensingCheck {
  const index = new LegIndex(legs);
  const unsensed = (region: Region) => Patches.of(unsensedGround(region, index, radius + SLACK));
  const unreachable: Unreachable[] = [];
  let demanded = open;
  for (const { region, reason } of limits) {
    const beyond = difference(demanded, region);
    for (const polygon of beyond.filter((polygon) => regionArea([polygon]) > UNSENSED_LIMIT)) {
      const patches = unsensed([polygon]);
      const amount = totalAmount(patches);
      if (amount > UNSENSED_LIMIT) unreachable.push({ ...patches[0], amount, kind: "ground", reason });
    }
    demanded = intersection(demanded, region);
  }
  return { missed: unsensed(demanded), unreachable };
}
