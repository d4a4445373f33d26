import type { MissionState } from "../../mission/states.js";
import type { RobotCondition } from "../../mission/status.js";
import type { RobotView, StatusDocument } from "../documents.js";

export type Tone = "calm" | "good" | "warning" | "alarm";

export const STATES: Readonly<Record<MissionState, readonly [string, Tone]>> = {
  waiting: ["Waiting for a survey", "calm"],
  planning: ["Planning", "calm"],
  ready: ["Ready", "calm"],
  running: ["Running", "good"],
  paused: ["Paused", "warning"],
  complete: ["Complete", "good"],
  incomplete: ["Work is left", "warning"],
  aborted: ["Aborted", "warning"],
};

const CONDITIONS: Readonly<Record<RobotCondition, readonly [string, Tone]>> = {
  unseen: ["Not heard yet", "calm"],
  standing: ["Standing", "calm"],
  working: ["Driving", "good"],
  holding: ["Giving way", "calm"],
  done: ["Done", "calm"],
  curing: ["Waiting for a bead to cure", "calm"],
  refilling: ["Needs a refill", "warning"],
  charging: ["Needs a charge", "warning"],
  stale: ["Its poses are late", "warning"],
  stalled: ["Not moving", "warning"],
  stopped: ["Stopped", "warning"],
  held: ["Held", "warning"],
  withdrawn: ["Withdrawn", "warning"],
  kept_out: ["In a keep-out", "alarm"],
  unfit: ["Cannot be driven", "alarm"],
  silent: ["Silent", "alarm"],
  stuck: ["Stuck", "alarm"],
  straying: ["Off its path", "alarm"],
};

/** What to do, where a robot's own reason does not say. */
const ADVICE: Partial<Record<RobotCondition, string>> = {
  refilling: "waits at the depot. Refill its tank, then tap Serviced.",
  charging: "waits at the depot. Charge it, or change its battery and tap Serviced.",
  silent: "sends no poses. Check its power and its link. If it is dead, withdraw it and fetch it.",
  stuck: "is stuck. Clear its way, then tap Rejoin.",
  straying: "is off its path. Put it back on the deck, then tap Rejoin.",
};

export function conditionWords({ condition, mode, waitingFor }: RobotView): readonly [string, Tone] {
  if (condition === "working" && mode === "fill") return ["Sealing", "good"];
  return waitingFor ? [`Giving way to ${waitingFor}`, "calm"] : CONDITIONS[condition];
}

export const isOut = ({ condition }: RobotView): boolean =>
  condition === "withdrawn" || CONDITIONS[condition][1] === "alarm";

export interface Call {
  readonly text: string;
  readonly tone: Tone;
  readonly robot?: string;
}

/** Whatever needs a person, the gravest first. */
export function callsOf({ problem, surveyError, marginWarning, robots }: StatusDocument): Call[] {
  const ofRobots = robots.flatMap(({ name, condition, reason }) => {
    const text = ADVICE[condition] ? `${name} ${ADVICE[condition]}` : reason;
    return text ? { text, tone: CONDITIONS[condition][1], robot: name } : [];
  });
  const rest = ofRobots.reduce((left, { text }) => left.replace(text, "").trim(), problem);
  const warnings = [surveyError, marginWarning].filter((text) => text && text !== rest);
  const calls: Call[] = [
    ...(rest ? [{ text: rest, tone: "alarm" } as const] : []),
    ...ofRobots,
    ...warnings.map((text) => ({ text, tone: "warning" }) as const),
  ];
  return calls.sort((one, other) => Number(other.tone === "alarm") - Number(one.tone === "alarm"));
}

/** By this tablet's clock. */
export const timeOfDay = (epochMs: number, withSeconds = false): string =>
  new Date(epochMs).toTimeString().slice(0, withSeconds ? 8 : 5);
