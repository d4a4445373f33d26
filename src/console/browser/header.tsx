import type { MissionState } from "../../mission/states.js";
import { duration, figure } from "../../report/wording.js";
import type { StatusDocument } from "../documents.js";
import { useControls } from "./controls.js";
import { isOut, STATES, timeOfDay } from "./words.js";

/** Each button keeps its place, so that a second tap never does the opposite of the first. */
export function MissionButtons({ state }: { readonly state?: MissionState }) {
  const { isLive, command, ask } = useControls();
  const offers = (...states: MissionState[]) => isLive && state !== undefined && states.includes(state);
  const abort = () =>
    ask({
      text: "Abort the mission? Every robot stops where it is, and the report is written.",
      choices: { "Yes, abort": () => void command("abort") },
    });
  return (
    <nav aria-label="Mission">
      <button id="pause" onClick={() => void command("pause")}>
        Pause
      </button>
      <button
        class="go"
        disabled={!offers("ready", "paused", "incomplete", "aborted")}
        onClick={() => void command(state === "paused" ? "resume" : "start")}
      >
        {state === "paused" ? "Resume" : "Start"}
      </button>
      <button
        disabled={!offers("running", "paused", "complete", "incomplete", "aborted")}
        onClick={() => void command("go_home")}
      >
        Go home
      </button>
      <button class="danger" onClick={abort}>
        Abort
      </button>
    </nav>
  );
}

export function Figures({ status }: { readonly status: StatusDocument }) {
  const { state, replanning, progress, sealedM, toSealM } = status;
  const [words, tone] = STATES[state];
  const metres = (value: number) => `${figure(value, value < 100 ? 1 : 0)} m`;
  return (
    <div id="figures">
      <p>
        <b id="state" class={tone}>
          {words}
        </b>
        {Math.floor(100 * progress)}% done{replanning && ", replanning"}
      </p>
      <p id="metres">
        <b>{metres(sealedM)} sealed</b>
        {toSealM > 0 && `about ${metres(toSealM)} to go`}
      </p>
      <Reopening {...status} />
      <progress value={progress} aria-label="Work done" />
    </div>
  );
}

function Reopening({ state, reopensInS, closureLeftS, robots }: StatusDocument) {
  if (state === "waiting" || state === "planning") return <p id="reopens" />;
  const at = (seconds: number) => timeOfDay(Date.now() + 1000 * seconds);
  const spare = closureLeftS === undefined ? undefined : closureLeftS - reopensInS;
  const isUnderWay = state === "running" || state === "paused" || state === "ready";
  const ifRunning = isUnderWay && state !== "running" ? ", if it runs from now" : "";
  const condition = !isUnderWay || robots.some(isOut) ? ", once it is clear" : ifRunning;
  const closure =
    spare === undefined || (!isUnderWay && reopensInS === 0)
      ? ""
      : ` · due ${at(spare + reopensInS)}, ${duration(Math.abs(spare))} ${spare < 0 ? "late" : "to spare"}`;
  return (
    <p id="reopens">
      <b class={closure && (spare ?? 0) < 0 ? "alarm" : ""}>
        {reopensInS > 0 ? `Reopens at ${at(reopensInS)}` : "Can reopen"}
      </b>
      {reopensInS > 0 ? `in ${duration(reopensInS)}` : "nothing is wet"}
      {condition}
      {closure}
    </p>
  );
}
