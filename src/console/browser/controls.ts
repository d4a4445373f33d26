import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Reply } from "../../mission/status.js";

/** What is asked before something that cannot be undone. Each choice has its label and what it does. */
export interface Question {
  readonly text: string;
  readonly choices: Readonly<Record<string, () => void>>;
}

/** What any part of the page may do. */
export interface Controls {
  /** Without it, only Pause and Abort are offered. */
  readonly isLive: boolean;
  readonly command: (name: string, body?: object) => Promise<Reply>;
  readonly ask: (question: Question) => void;
  readonly tell: (reply: Reply) => void;
}

export const ControlsContext = createContext<Controls | undefined>(undefined);

export function useControls(): Controls {
  const controls = useContext(ControlsContext);
  if (!controls) throw new Error("This part of the page is outside the console");
  return controls;
}
