import type { Settings } from "../settings/schema.js";
import type { Conductor } from "./conductor.js";
import type { FleetRobot } from "./fleet/fleetRobot.js";
import { hasEnded } from "./states.js";
import { NO_WORK } from "./status.js";

/** How far the night has come. */
export interface NightSoFar {
  /** The time on the clock of the strokes. */
  readonly now: number;
  /** The bead that has been laid, and about how much crack is still to seal. */
  readonly sealedM: number;
  readonly toSealM: number;
  /** Until all has cured and no robot drives any more, if the fleet goes on as planned from now. */
  readonly reopensInS: number;
}

export function nightSoFar({ record, fleet, machine }: Conductor, { cureTime }: Settings): NightSoFar {
  const { work, outlook } = record;
  if (!work) return { now: 0, sealedM: 0, toSealM: 0, reopensInS: 0 };
  const [{ now }, { beads }] = [work.clock, work.sealing];
  const laid = fleet.robots.map(({ name }) => (beads.strokesOf(name).at(-1)?.at(-1)?.t ?? -Infinity) - now + cureTime);
  const ahead = (hasEnded(machine.state) ? [] : fleet.active).flatMap((robot) => [
    robot.secondsLeft / fleet.speedShare,
    secondsOfSealing(robot) / fleet.speedShare + cureTime,
  ]);
  const noWork = outlook.left.filter(({ reason }) => NO_WORK.includes(reason));
  return {
    now,
    sealedM: beads.metres,
    toSealM: machine.is("complete") ? 0 : work.done.openMetres(noWork),
    reopensInS: Math.max(0, ...laid, ...ahead),
  };
}

/** Until its last fill leg ends; −Infinity if it has none ahead. */
function secondsOfSealing({ path, secondsLeft }: FleetRobot): number {
  const last = path.findLastIndex(({ mode }) => mode === "fill");
  const seconds = last < 0 ? 0 : secondsLeft - (path[path.length - 1].t - (path.at(last + 1) ?? path[last]).t);
  return seconds > 0 ? seconds : -Infinity;
}
