import { bufferPolylines, difference, union } from "../../geometry/clipping.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { PlanRequest, Wreck } from "./planRequest.js";

/** The site with an obstacle for each robot that is out of the mission. */
export function withWrecks(site: Site, wrecks: readonly Wreck[], settings: Settings): Site {
  if (wrecks.length === 0) return site;
  const bodies = bufferPolylines(
    wrecks.map(({ line }) => line),
    settings.bodyRadius + settings.trackingMargin,
  );
  return { ...site, ground: difference(site.ground, bodies), obstacles: union(site.obstacles, bodies) };
}

/** The same request, with some robots that stand made obstacles. */
export function withShutIn(request: PlanRequest, names: readonly string[] = []): PlanRequest {
  const { settings, starts, homes, supplies, wrecks } = request;
  if (!starts || names.length === 0) return request;
  const kept = <Item>(items: readonly Item[]) => items.filter((_, at) => !names.includes(settings.robotNames[at]));
  const robotNames = kept(settings.robotNames);
  const [exploreSpeeds, fillSpeeds] = [settings.exploreSpeeds, settings.fillSpeeds].map(kept);
  return {
    ...request,
    settings: { ...settings, robots: robotNames.length, robotNames, exploreSpeeds, fillSpeeds },
    starts: kept(starts),
    homes: homes && kept(homes),
    supplies: supplies && kept(supplies),
    wrecks: [...wrecks, ...names.map((name) => ({ name, line: [starts[settings.robotNames.indexOf(name)]] }))],
  };
}
