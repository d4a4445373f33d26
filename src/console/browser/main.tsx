import { render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Reply } from "../../mission/status.js";
import { duration } from "../../report/wording.js";
import "./console.css";
import { ControlsContext, type Controls, type Question } from "./controls.js";
import { Figures, MissionButtons } from "./header.js";
import { send, useLink, type Link } from "./link.js";
import { LiveMap } from "./liveMap.js";
import { Panels } from "./panels.js";
import { Calls } from "./robots.js";

const REPLY_SHOWN_MS = { done: 4000, refused: 12_000 };
/** A deck that is so many times as long as it is wide gets the page's whole width. */
const LONG_DECK = 2.5;

function Console() {
  const link = useLink();
  const [question, ask] = useState<Question>();
  const [reply, tell] = useState<Reply>();
  const [chosen, choose] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => tell(undefined), REPLY_SHOWN_MS[reply?.success ? "done" : "refused"]);
    return () => clearTimeout(timer);
  }, [reply]);
  const command: Controls["command"] = async (name, body) => {
    const answer = await send(name, body);
    tell(answer);
    return answer;
  };
  const [isLive, frame] = [link.health === "live", link.deck?.deck?.frame];
  const shape = frame && frame.width > LONG_DECK * frame.height ? "long" : "";
  return (
    <ControlsContext.Provider value={{ isLive, command, ask, tell }}>
      <header class={isLive ? "" : "stale"}>
        <MissionButtons state={link.status?.state} />
        {link.status && <Figures status={link.status} />}
      </header>
      <LinkWarning {...link} />
      <main class={`${shape} ${isLive ? "" : "stale"}`}>
        <LiveMap {...link} chosen={chosen} choose={choose} />
        {link.status && <Calls status={link.status} />}
        {link.status && <Panels status={link.status} work={link.work} chosen={chosen} choose={choose} />}
      </main>
      {question && <Confirmation {...question} close={() => ask(undefined)} />}
      <footer>
        <p id="reply" role="status" class={reply?.success === false ? "alarm" : ""}>
          {reply?.message}
        </p>
        <p>This page is no emergency stop. In danger, press the robot's own.</p>
      </footer>
    </ControlsContext.Provider>
  );
}

function LinkWarning({ health, silentS }: Link) {
  const texts: Record<Link["health"], string> = {
    connecting: "",
    live: "",
    lost: `No link for ${duration(silentS)}. What you see is old, and the robots may be driving. Trying again…`,
    refused: "The planner does not know this address. Scan the code that it printed when it last started.",
  };
  return (
    <p id="link" role="alert">
      {texts[health]}
    </p>
  );
}

/** It is not modal, so that Pause stays one tap away. */
function Confirmation({ text, choices, close }: Question & { readonly close: () => void }) {
  const cancel = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    cancel.current?.focus();
    return () => opener?.focus();
  }, [text]);
  const take = (act: () => void) => () => {
    close();
    act();
  };
  return (
    <section id="question" role="alertdialog" aria-label={text} onKeyDown={({ key }) => key === "Escape" && close()}>
      <p>{text}</p>
      <button ref={cancel} onClick={close}>
        Cancel
      </button>
      {Object.entries(choices).map(([label, act]) => (
        <button key={label} class="danger" onClick={take(act)}>
          {label}
        </button>
      ))}
    </section>
  );
}

render(<Console />, document.body);
