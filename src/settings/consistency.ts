import { magnitude } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import { counted, quoted } from "../model/inputValues.js";
import { WIDEST_CRACK } from "../model/site.js";
import { wheelsOf } from "../model/wheels.js";
import { closureSeconds, isTimeOfDay } from "./closure.js";
import { fleetOf } from "./fleet.js";
import type { Settings } from "./schema.js";

/** A robot's name is part of its topics' names, so it follows ROS's rule for those. */
const ROBOT_NAME = /^[A-Za-z_][A-Za-z0-9_]{0,99}$/;

/** Refuses settings that are each in range, but impossible together. */
export function checkConsistency(settings: Settings): void {
  const conflict =
    sizeConflict(settings) ??
    wheelConflict(settings) ??
    nameConflict(settings) ??
    countConflict(settings) ??
    depotConflict(settings) ??
    contractConflict(settings);
  if (conflict) throw new InputError(conflict);
}

function sizeConflict({ sensorRadius, nozzleRadius, trackingMargin, job }: Settings): string | undefined {
  if (job === "sense") {
    return trackingMargin < sensorRadius
      ? undefined
      : `tracking_margin (${trackingMargin} m) leaves nothing of sensor_radius. Lower it.`;
  }
  if (nozzleRadius > sensorRadius) {
    return (
      `nozzle_radius (${nozzleRadius} m) is greater than sensor_radius (${sensorRadius} m): a robot cannot fill ` +
      "what it does not see. Are the two swapped, or in other units?"
    );
  }
  if (trackingMargin >= nozzleRadius) {
    return (
      `tracking_margin (${trackingMargin} m) leaves nothing of nozzle_radius (${nozzleRadius} m): a robot that ` +
      "strays so far would miss the crack. Lower tracking_margin."
    );
  }
  return undefined;
}

function wheelConflict(settings: Settings): string | undefined {
  const { wheels, wheelWidth, bodyRadius } = settings;
  if (wheels.length % 2 === 1) {
    return `wheels has ${counted(wheels.length, "number")}. Give an x and a y for each wheel, such as 0.32,0.28,0.32,-0.28,…`;
  }
  const needed = Math.max(...wheelsOf(settings).map(magnitude)) + wheelWidth / 2;
  if (needed <= bodyRadius) return undefined;
  return (
    `body_radius (${bodyRadius} m) does not hold the wheels, which reach ${needed.toFixed(3)} m from the centre. ` +
    "Raise body_radius to half of the body's diagonal, or check that wheels is in metres."
  );
}

function nameConflict(settings: Settings): string | undefined {
  const { robotNames, offDeck } = settings;
  const invalid = robotNames.find((name) => !ROBOT_NAME.test(name));
  if (invalid !== undefined) {
    return `robot_names has ${quoted(invalid)}, which is no ROS name. Use letters, digits and _, a letter first.`;
  }
  const names = fleetOf(settings).map(({ name }) => name);
  const stranger = offDeck.find((name) => !names.includes(name));
  if (stranger !== undefined) return `off_deck names ${quoted(stranger)}, but the robots are ${names.join(", ")}.`;
  const repeated = robotNames.find((name, index) => robotNames.indexOf(name) < index);
  return repeated && `robot_names has ${quoted(repeated)} twice. Give each robot a name of its own.`;
}

function countConflict(settings: Settings): string | undefined {
  const robots = fleetOf(settings).length;
  const lists = [
    { name: "explore_speeds", given: settings.exploreSpeeds.length, each: 1, what: "one speed" },
    { name: "fill_speeds", given: settings.fillSpeeds.length, each: 1, what: "one speed" },
    { name: "start_poses (--start)", given: settings.startPoses.length, each: 2, what: "one x and y" },
  ];
  const wrong = lists.find(({ given, each }) => given > 0 && given !== each * robots);
  return (
    wrong &&
    `${wrong.name} has ${counted(wrong.given, "number")} for ${counted(robots, "robot")}. ` +
      `Give ${wrong.what} for each robot, or change robots.`
  );
}

function contractConflict(settings: Settings): string | undefined {
  const { sealWidths, surveyOrigin, cureTime, job } = settings;
  if (sealWidths.length > 0 && (sealWidths.length !== 2 || sealWidths[0] > sealWidths[1])) {
    return `seal_widths is ${sealWidths.join(", ")}. Give the least width and then the greatest, such as "3 mm,20 mm".`;
  }
  if (sealWidths[0] >= WIDEST_CRACK) {
    return `seal_widths begins at ${sealWidths[0]} m, which no crack is as wide as. Give the unit, as in "3 mm,20 mm".`;
  }
  if (surveyOrigin.length > 0 && (surveyOrigin.length !== 2 || Math.abs(surveyOrigin[1]) > 90)) {
    return `survey_origin is ${surveyOrigin.join(", ")}. Give a longitude and then a latitude, such as -79.99,40.44.`;
  }
  const closure = closureSeconds(settings);
  if (isTimeOfDay(settings) || job === "sense" || closure > cureTime) return undefined;
  return `reopen_by (${closure} s) leaves no time to seal, as a bead takes cure_time (${cureTime} s). Allow longer.`;
}

const depotConflict = ({ depot }: Settings): string | undefined =>
  [0, 2].includes(depot.length) ? undefined : `depot has ${counted(depot.length, "number")}. Give X,Y, such as 1,3.`;
