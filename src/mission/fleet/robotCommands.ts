import { didYouMean, quoted } from "../../model/inputValues.js";
import { done, refused, type Reply } from "../status.js";
import type { Fleet } from "./fleet.js";
import type { FleetRobot } from "./fleetRobot.js";
import { reasonOf } from "./robotCondition.js";

interface Call {
  readonly robot: FleetRobot;
  readonly fleet: Fleet;
  readonly redoSeconds: number;
  readonly now: number;
}

/** Says what still keeps the robot standing, if anything does. */
const doneBut = (message: string, { robot, now }: Call): Reply => done(`${message} ${reasonOf(robot, now)}`.trim());

const ROBOT_COMMANDS: Readonly<Record<string, (call: Call) => Reply>> = {
  hold({ robot, now }) {
    robot.enter("held", now);
    return done(`${robot.name} is held.`);
  },
  release(call) {
    const { robot, fleet, now } = call;
    if (robot.stopSignals.isEmergencyRaised) return refused(`The emergency stop of ${robot.name} is still raised.`);
    robot.stopSignals.forgetUnheard(now);
    robot.leave(now, "emergency_stop", "bumped", "held");
    fleet.health.recallOne(robot, now);
    return doneBut(`${robot.name} is released.`, call);
  },
  go_home(call) {
    call.robot.enter("sent_home", call.now);
    return doneBut(`${call.robot.name} ends its stroke and goes home.`, call);
  },
  serviced: ({ robot, fleet, now }) =>
    fleet.depot.dismiss(robot, now)
      ? done(`${robot.name} is back at work.`)
      : refused(`${robot.name} does not wait for a refill or a charge.`),
  withdraw({ robot, redoSeconds, now }) {
    const struckM = robot.withdraw(redoSeconds, now);
    const struck = redoSeconds > 0 ? `, and ${struckM.toFixed(2)} m of its bead is to be done again` : "";
    return done(`${robot.name} is withdrawn${struck}.`);
  },
  rejoin(call) {
    const { robot, fleet, now } = call;
    robot.leave(now, "withdrawn", "sent_home");
    if (robot.follower.forgetIfSilent(robot.feed)) robot.stopSignals.takeHalt(undefined);
    fleet.health.recallOne(robot, now);
    return doneBut(`${robot.name} rejoins.`, call);
  },
};

/** Carries out an operator's command to one robot. */
export function commandRobot(fleet: Fleet, name: string, command: string, redoSeconds: number, now: number): Reply {
  const [robot, commands] = [fleet.robotNamed(name), Object.keys(ROBOT_COMMANDS)];
  if (!robot) {
    return refused(`There is no robot ${quoted(name)}. The robots are ${fleet.robots.map((r) => r.name).join(", ")}.`);
  }
  if (!commands.includes(command)) {
    const hint = didYouMean(command, commands);
    return refused(`There is no command ${quoted(command)}.${hint} The commands are ${commands.join(", ")}.`);
  }
  if (command === "withdraw" && !(redoSeconds >= 0)) {
    return refused(`redo_seconds is ${redoSeconds}, but must be 0 or more.`);
  }
  return ROBOT_COMMANDS[command]({ robot, fleet, redoSeconds, now });
}
