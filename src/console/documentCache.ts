import { simplifyPolyline } from "../geometry/polyline.js";
import type { Site } from "../model/site.js";
import { deckFrameOf } from "../report/deckFrame.js";
import { robotShapeOf } from "../report/robotShape.js";
import { depotOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { paidWork } from "../work/payRule.js";
import type { DeckDocument, Documents } from "./documents.js";
import type { Sources } from "./missionView.js";

const CRACK_TOLERANCE_M = 0.01;
/** How long a document that changes all the time is served again, at the least. */
const FRESH_MS = { status: 100, work: 500 };
/** One that took long to read is kept so many times as long, which bounds its share of the mission's time. */
const REST_FACTOR = 30;

export type DocumentName = keyof Documents;
export const DOCUMENT_NAMES: readonly DocumentName[] = ["status", "deck", "routes", "work"];

export interface Reading<Name extends DocumentName = DocumentName> {
  readonly source: Sources[Name];
  readonly tookMs: number;
}

interface Entry {
  readonly version: number;
  readonly reading: Promise<Reading>;
  readonly text: Promise<string>;
  staleAt: number;
}

/** Asks the mission for a document only when the last is out of date, however many pages ask for it. */
export class DocumentCache {
  private readonly entries = new Map<DocumentName, Entry>();

  constructor(
    private readonly settings: Settings,
    private readonly read: (name: DocumentName) => Promise<Reading>,
  ) {}

  async source<Name extends DocumentName>(name: Name): Promise<Sources[Name]> {
    return (await (await this.entryOf(name)).reading).source as Sources[Name];
  }

  async text(name: DocumentName): Promise<string> {
    return (await this.entryOf(name)).text;
  }

  /** After a command, whose sender will want to see what it did. */
  forgetChanging(): void {
    this.entries.delete("status");
    this.entries.delete("work");
  }

  private async entryOf(name: DocumentName): Promise<Entry> {
    const isChanging = name === "status" || name === "work";
    const version = isChanging ? 0 : (await this.source("status")).versions[name];
    const last = this.entries.get(name);
    if (last?.version === version && performance.now() < last.staleAt) return last;
    const reading = this.read(name);
    const text = reading.then(({ source, tookMs }) => {
      if (isChanging) entry.staleAt = performance.now() + Math.max(FRESH_MS[name], REST_FACTOR * tookMs);
      return JSON.stringify(name === "deck" ? deckDocument(source as Sources["deck"], this.settings) : source, brief);
    });
    const entry = { version, reading, text, staleAt: Infinity };
    text.catch(() => (entry.staleAt = performance.now() + FRESH_MS.work));
    this.entries.set(name, entry);
    return entry;
  }
}

/** A turn is kept whole, as a long deck magnifies its error. */
const brief = (key: string, value: unknown): unknown =>
  typeof value !== "number" || key === "turn" ? value : Number.isFinite(value) ? Number(value.toFixed(3)) : undefined;

function deckDocument(site: Site | undefined, settings: Settings): DeckDocument {
  if (!site) return {};
  const [{ ground, obstacles }, { crackLines = [] }] = [site, paidWork(site, settings)];
  const cracks = crackLines.map((line) => simplifyPolyline(line, CRACK_TOLERANCE_M));
  const [frame, depot, robot] = [deckFrameOf(site), depotOf(settings), robotShapeOf(settings)];
  return { deck: { frame, ground, obstacles, cracks, depot, robot, cureTime: settings.cureTime } };
}
