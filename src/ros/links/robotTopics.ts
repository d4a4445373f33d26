import { InputError } from "../../model/inputError.js";
import { didYouMean, quoted } from "../../model/inputValues.js";
import { STOP_KINDS } from "../../model/stops.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";

/** Several robots may share one of these. */
const SHARED = [...STOP_KINDS, "tf", "tf_static"] as const;
const NAMES = [
  ...SHARED,
  ...(["odom", "pose", "detections", "sealant", "battery", "cmd_vel", "nozzle", "nozzle_command"] as const),
  ...(["nozzle_state", "crack_mask", "camera_info", "measured_detections"] as const),
  ...(["path", "task_mode", "strokes", "stroke_mark", "stroke_report", "follower_status"] as const),
];

/** What each of one robot's topics is called. */
export type RobotTopics = Readonly<Record<(typeof NAMES)[number], string>>;

interface Rule {
  readonly robot: string | undefined;
  readonly name: string;
  readonly topic: string;
}

const RULE = /^(?:(\w+)\/)?(\w+)\s*:?=\s*(\/?[A-Za-z_]\w*(?:\/[A-Za-z_]\w*)*)$/;

/** A robot's topics, as `topics` renames them. In the robot's own namespace they need no `prefix`. */
export function topicsOf(settings: Settings, robot: string, prefix = `${robot}/`): RobotTopics {
  const rules = settings.topics.map((text) => ruleOf(text, settings));
  const topicOf = (name: string) => {
    const ruleFor = (whom?: string) => rules.findLast((rule) => rule.robot === whom && rule.name === name);
    const topic = (ruleFor(robot) ?? ruleFor(undefined))?.topic ?? name;
    return topic.startsWith("/") ? topic : prefix + topic;
  };
  return Object.fromEntries(NAMES.map((name) => [name, topicOf(name)])) as RobotTopics;
}

/** Refuses rules that cannot be read, or by which one robot would take another's commands or poses. */
export function checkTopics(settings: Settings): void {
  const users = new Map<string, { readonly robot: string; readonly name: string }>();
  for (const { name: robot } of fleetOf(settings)) {
    for (const [name, topic] of Object.entries(topicsOf(settings, robot))) {
      const other = users.get(topic);
      if (other && (other.name !== name || !SHARED.some((shared) => shared === name))) {
        const both = `${other.robot}/${other.name} and ${robot}/${name}`;
        throw new InputError(`topics puts both ${both} on ${topic}. Give each its own, as ${robot}/${name}=TOPIC.`);
      }
      users.set(topic, { robot, name });
    }
  }
}

function ruleOf(text: string, settings: Settings): Rule {
  const refusal = (why: string) => new InputError(`topics has ${quoted(text)}, but ${why}`);
  const match = RULE.exec(text.trim());
  if (!match) throw refusal("takes NAME=TOPIC or ROBOT/NAME=TOPIC, such as odom=odometry/filtered.");
  const [, robot, name, topic] = match;
  const robots = fleetOf(settings).map(({ name }) => name);
  if (robot && !robots.includes(robot)) throw refusal(`the robots are ${robots.join(", ")}.`);
  if (NAMES.some((known) => known === name)) return { robot, name, topic };
  throw refusal(`a robot has no topic ${name}.${didYouMean(name, NAMES) || ` It has ${NAMES.join(", ")}.`}`);
}
