import { useEffect, useState } from "preact/hooks";
import { clockTime, FIRST_REAL_DATE_S } from "../../report/wording.js";
import type { StatusDocument, WorkDocument } from "../documents.js";
import { useControls } from "./controls.js";
import { download } from "./link.js";
import { Robots, type Choice } from "./robots.js";
import { timeOfDay } from "./words.js";

const TABS = ["Robots", "Keep-outs", "Events", "Files"] as const;
const EVENT_TONES = { info: "", warning: "warning", error: "alarm" };

export function Panels({ work, ...fleet }: { readonly status: StatusDocument; readonly work?: WorkDocument } & Choice) {
  const [tab, show] = useState<(typeof TABS)[number]>("Robots");
  useEffect(() => void (fleet.chosen && show("Robots")), [fleet.chosen]);
  const counts: Partial<Record<string, number>> = { "Keep-outs": work?.keepOuts.length, Files: work?.files.length };
  return (
    <section id="panels">
      <nav aria-label="Lists">
        {TABS.map((name) => (
          <button key={name} aria-pressed={name === tab} onClick={() => show(name)}>
            {counts[name] ? `${name} (${counts[name]})` : name}
          </button>
        ))}
      </nav>
      <div id="list" tabIndex={tab === "Events" ? 0 : undefined}>
        {tab === "Robots" && <Robots {...fleet} />}
        {tab === "Keep-outs" && work && <KeepOuts {...work} />}
        {tab === "Events" && work && <Events {...work} />}
        {tab === "Files" && work && <Files {...work} />}
      </div>
    </section>
  );
}

function KeepOuts({ keepOuts }: WorkDocument) {
  const { isLive, command, ask } = useControls();
  const remove = (name: string) =>
    ask({
      text: `Remove the keep-out “${name}”? Robots may then drive there at once. See that nobody is in it.`,
      choices: { "Yes, remove": () => void command("keep_out", { name }) },
    });
  if (keepOuts.length === 0)
    return <p class="calm">There is none. Tap Draw keep-out on the map to close some ground.</p>;
  return (
    <ul>
      {keepOuts.map(({ name }, index) => (
        <li key={name} class="row">
          <span>
            <b>K{index + 1}</b> {name ?? "From the keep-out mask"}
          </span>
          {name !== undefined && (
            <button disabled={!isLive} aria-label={`Remove ${name}`} onClick={() => remove(name)}>
              Remove
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

const Events = ({ events, earlierEvents }: WorkDocument) => (
  <ul id="events">
    {events.map(({ time, level, text }, index) => (
      <li key={events.length - index} class={EVENT_TONES[level]}>
        <time>{time < FIRST_REAL_DATE_S ? `+${clockTime(time)}` : timeOfDay(1000 * time, true)}</time> {text}
      </li>
    ))}
    {earlierEvents > 0 && <li class="calm">{earlierEvents} earlier events will be in events.csv.</li>}
  </ul>
);

function Files({ files }: WorkDocument) {
  const { isLive, tell } = useControls();
  if (files.length === 0) return <p class="calm">The report and the records come when the mission ends.</p>;
  return (
    <div id="files">
      {files.map((name) => (
        <button key={name} disabled={!isLive} onClick={() => void download(name).then(tell)}>
          {name}
        </button>
      ))}
    </div>
  );
}
