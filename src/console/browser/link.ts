import { useEffect, useState } from "preact/hooks";
import type { Reply } from "../../mission/status.js";
import type { Documents } from "../documents.js";

/** In milliseconds. What was asked for longer ago than `LIVE` is not shown as live. */
const [LIVE, STATUS_PERIOD, WORK_PERIOD, LONGEST_WAIT] = [1500, 200, 700, 15_000];

export interface Link extends Partial<Documents> {
  /** "refused": the planner answers, but does not take this page's token. */
  readonly health: "connecting" | "live" | "lost" | "refused";
  readonly silentS: number;
}

class TokenRefused extends Error {}

async function request(path: string, init: RequestInit, waitMs = LONGEST_WAIT): Promise<Response> {
  const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? "";
  const headers = { Authorization: `Bearer ${encodeURIComponent(token)}`, "Content-Type": "application/json" };
  const response = await fetch(`api/${path}`, { ...init, headers, signal: AbortSignal.timeout(waitMs) });
  if (response.status === 401) throw new TokenRefused();
  return response;
}

async function get(path: string, waitMs?: number): Promise<Response> {
  const response = await request(path, {}, waitMs);
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

/** A command is sent once. Sent again later by itself, it could start robots that nobody is watching. */
export async function send(name: string, body: object = {}): Promise<Reply> {
  try {
    return (await (await request(name, { method: "POST", body: JSON.stringify(body) }, 2 * LIVE)).json()) as Reply;
  } catch {
    return { success: false, message: "No answer came, so the command may not have arrived. Look at the robots." };
  }
}

export async function download(name: string): Promise<Reply> {
  try {
    const href = URL.createObjectURL(await (await get(`files/${name}`, 8 * LONGEST_WAIT)).blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), LONGEST_WAIT);
    return { success: true, message: `${name} is downloaded.` };
  } catch {
    return { success: false, message: `${name} could not be fetched.` };
  }
}

/** Keeps asking for the documents, and tells how old they are. */
export function useLink(): Link {
  const [link, setLink] = useState<Link>({ health: "connecting", silentS: 0 });
  useEffect(() => {
    const documents: { -readonly [Name in keyof Documents]?: Documents[Name] } = {};
    const versions = { deck: -1, routes: -1 };
    // The wall clock, as a page's own may stand while a tablet sleeps.
    let [askedAt, isRefused, hasFailed] = [Date.now(), false, false];
    const show = () => {
      const silentMs = Math.abs(Date.now() - askedAt);
      const isLost = hasFailed || silentMs > LIVE;
      const health = isRefused ? "refused" : isLost ? "lost" : documents.status ? "live" : "connecting";
      setLink({ ...documents, health, silentS: Math.floor(silentMs / 1000) });
    };
    const load = async <Name extends keyof Documents>(name: Name, waitMs?: number) => {
      documents[name] = (await (await get(name, waitMs)).json()) as Documents[Name];
    };
    void repeat(STATUS_PERIOD, async () => {
      const at = Date.now();
      try {
        await load("status", 2 * LIVE);
        [askedAt, isRefused, hasFailed] = [at, false, false];
      } catch (error) {
        [isRefused, hasFailed] = [error instanceof TokenRefused, true];
        // Whoever answers next may be another planner, which counts its versions anew.
        versions.deck = versions.routes = -1;
      }
      show();
    });
    void repeat(WORK_PERIOD, async () => {
      await load("work");
      for (const name of ["deck", "routes"] as const) {
        const version = documents.status?.versions[name] ?? -1;
        if (version !== versions[name]) await load(name);
        versions[name] = version;
      }
    });
    setInterval(() => Math.abs(Date.now() - askedAt) > LIVE && show(), STATUS_PERIOD);
    document.addEventListener("visibilitychange", show);
  }, []);
  return link;
}

async function repeat(periodMs: number, act: () => Promise<void>): Promise<never> {
  for (;;) await Promise.allSettled([act(), new Promise((resolve) => setTimeout(resolve, periodMs))]);
}
