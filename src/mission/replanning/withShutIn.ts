import type { PlanRequest } from "./planRequest.js";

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
