import { useEffect, useRef } from "preact/hooks";
import { robotColour } from "../../report/svg/palette.js";
import { figure } from "../../report/wording.js";
import type { RobotView, StatusDocument } from "../documents.js";
import { useControls } from "./controls.js";
import { callsOf, conditionWords } from "./words.js";

const REDO_SECONDS = 60;
/** The one command that a call to a person is likely to end with. */
const REMEDIES: Partial<Record<RobotView["condition"], string>> = {
  refilling: "Serviced",
  charging: "Serviced",
  held: "Release",
  stopped: "Release",
  withdrawn: "Rejoin",
  stuck: "Rejoin",
  straying: "Rejoin",
  silent: "Withdraw",
};

export interface Choice {
  readonly chosen: string | undefined;
  readonly choose: (name: string | undefined) => void;
}

export function Calls({ status }: { readonly status: StatusDocument }) {
  const calls = callsOf(status);
  const remedyOf = (robot?: string) => REMEDIES[status.robots.find(({ name }) => name === robot)?.condition ?? "done"];
  return (
    <section id="calls" aria-label="What needs a person" aria-live="polite">
      {calls.length === 0 && <p class="calm">Nothing needs a person.</p>}
      {calls.map(({ text, tone, robot }) => {
        const remedy = remedyOf(robot);
        return (
          <p key={robot ?? text} class={`call ${tone}`}>
            <span>{text}</span>
            {robot && remedy && <RobotButton robot={robot} label={remedy} />}
          </p>
        );
      })}
    </section>
  );
}

export function Robots({ status, chosen, choose }: { readonly status: StatusDocument } & Choice) {
  const open = useRef<HTMLLIElement>(null);
  useEffect(() => void open.current?.scrollIntoView({ block: "nearest" }), [chosen]);
  return (
    <ul id="robots">
      {status.robots.map((robot, index) => {
        const [{ name, litres, charge }, [words, tone]] = [robot, conditionWords(robot)];
        const isOpen = name === chosen;
        return (
          <li key={name} ref={isOpen ? open : undefined}>
            <button class="robot" aria-expanded={isOpen} onClick={() => choose(isOpen ? undefined : name)}>
              <i style={{ background: robotColour(index) }}>{index + 1}</i>
              <span class="who">
                <b>{name}</b>
                <span class={tone}>{words}</span>
              </span>
              {litres !== undefined && (
                <Gauge label={`Tank ${figure(litres, 1)} L`} share={litres / (status.tankVolume || litres)} />
              )}
              {charge !== undefined && <Gauge label={`Battery ${figure(100 * charge)}%`} share={charge} />}
            </button>
            {isOpen && (
              <div class="actions">
                {["Hold", "Release", "Serviced", "Withdraw", "Rejoin"].map((label) => (
                  <RobotButton key={label} robot={name} label={label} />
                ))}
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

const Gauge = ({ label, share }: { readonly label: string; readonly share: number }) => (
  <span class="gauge">
    {label}
    <meter value={share || 0} low={0.2} optimum={1} aria-hidden />
  </span>
);

function RobotButton({ robot, label }: { readonly robot: string; readonly label: string }) {
  const { isLive, command, ask } = useControls();
  const give = (redoSeconds = 0) =>
    void command("command_robot", { robot, command: label.toLowerCase(), redo_seconds: redoSeconds });
  const withdraw = () =>
    ask({
      text: `Withdraw ${robot}? It stands where it is, and the others take its work. If its nozzle was clogged, have its last minute sealed again.`,
      choices: { "Yes, withdraw": () => give(), "Withdraw and seal again": () => give(REDO_SECONDS) },
    });
  return (
    <button
      disabled={!isLive}
      aria-label={`${label} ${robot}`}
      onClick={label === "Withdraw" ? withdraw : () => give()}
    >
      {label}
    </button>
  );
}
