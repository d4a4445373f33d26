import type { Supply } from "../../model/supply.js";
import type { Settings } from "../../settings/schema.js";
import type { FleetRobot } from "../fleet/fleetRobot.js";
import { committedStops } from "../fleet/commitment.js";
import type { MissionRecord } from "../record/missionRecord.js";

/** What a robot has to work with, once it has driven what it is committed to. */
export function supplyOf(robot: FleetRobot, record: MissionRecord, { nozzleRadius }: Settings): Supply {
  const [{ tank, strokes, name, assignment }, { workSoFar: work }] = [robot, record];
  const sinceSealing = work?.sinceSealing(name, 2 * nozzleRadius) ?? Infinity;
  const { level, capacity } = tank;
  const now = {
    litres: level,
    capacity,
    home: work && record.homes.get(name),
    sinceSealing,
  };
  if (!work || !assignment || assignment.fence === Infinity) return now;

  const { fence, progress } = assignment;
  const [stop, last] = [committedStops(assignment).at(-1), strokes.committed - 1];
  const held = stop === undefined ? level : capacity;
  if (last < Math.floor(strokes.done)) return { ...now, litres: held, sinceSealing: sinceSealing + fence - progress };
  const litres = strokes.litres((line) => work.sealing.sealant.litresOf(line));
  const first = stop === undefined ? strokes.firstNeeded : Math.max(0, strokes.countBy(stop) - 1);
  return {
    ...now,
    litres: Math.max(0, held - Math.max(0, litres[last] - litres[first])),
    sinceSealing: Math.max(0, fence - strokes.order.points[last].along),
  };
}
