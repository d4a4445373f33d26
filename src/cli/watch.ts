import type { PlanOptions, PlanProgress } from "../planning/options.js";
import { onInterrupt } from "./interrupts.js";
import type { Terminal } from "./terminal.js";

/** Between two lines of progress, where there is no terminal to redraw. */
const LOG_PERIOD_MS = 5000;

export type Watch = Required<Pick<PlanOptions, "onProgress" | "signal">>;

/** Runs long work with its progress shown. A first Ctrl-C asks it to finish with what it has; a second one quits. */
export async function watched<Result>({ err }: Terminal, work: (watch: Watch) => Promise<Result>): Promise<Result> {
  const display = err.isTTY ? await progressBar(err) : progressLog(err);
  const controller = new AbortController();
  const stopListening = onInterrupt(() => {
    display.stop();
    err.write("Stopping with the best result so far. Press Ctrl-C again to quit without it.\n");
    controller.abort();
  });
  try {
    const onProgress = (progress: PlanProgress): void => void (controller.signal.aborted || display.show(progress));
    return await work({ onProgress, signal: controller.signal });
  } finally {
    display.stop();
    stopListening();
  }
}

interface Display {
  readonly show: (progress: PlanProgress) => void;
  readonly stop: () => void;
}

async function progressBar(stream: Terminal["err"]): Promise<Display> {
  const { SingleBar, Presets } = await import("cli-progress");
  const format = "{bar} {percentage}%  {stage}";
  const bar = new SingleBar(
    { stream, format, barsize: 30, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(1, 0, { stage: "planning" });
  return { show: ({ stage, share }) => bar.update(share, { stage }), stop: () => bar.stop() };
}

function progressLog(stream: Terminal["err"]): Display {
  let shownAt = performance.now();
  const show = ({ stage, share }: PlanProgress): void => {
    if (performance.now() - shownAt < LOG_PERIOD_MS || share >= 1) return;
    shownAt = performance.now();
    stream.write(`${Math.floor(100 * share)}% ${stage}\n`);
  };
  return { show, stop: () => undefined };
}
