import { beadLines } from "../../src/geometry/beadLines.js";
import { traceLines } from "../../src/geometry/traceLines.js";
import type { Plan } from "../../src/model/plan.js";
import type { Site } from "../../src/model/site.js";
import { aimLegs } from "../../src/planning/aim/aimLegs.js";
import { fillRunsFor } from "../../src/planning/aim/fillRuns.js";
import { shareCorners } from "../../src/planning/aim/shareCorners.js";
import { legsAlong } from "../../src/planning/leg.js";
import { fleetOf } from "../../src/settings/fleet.js";
import { makeSettings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { fixtureSitePath } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";
import { timedPlan } from "./timedPlan.js";

const GANTRIES = [{}, { sealSpeed: 0.5, nozzleSpeed: 1.5 }, { sealSpeed: 0.1, nozzleSpeed: 1.5 }];

function secondsFor(work: () => unknown): number {
  const startedAt = performance.now();
  work();
  return (performance.now() - startedAt) / 1000;
}

/** All that strokes add to a plan: tracing a mask, the bead lines, aiming, and checking the result. */
function aimingSeconds(site: Site, { robots }: Plan): number {
  const settings = makeSettings();
  const legs = robots.map(({ waypoints }) => legsAlong(waypoints));
  const bare = robots.map(({ name, waypoints }) => ({ name, waypoints }));
  const aiming = secondsFor(() => {
    const traced = site.isTraced ? traceLines(site.crackPoints, settings.beadWidth) : site.crackLines;
    const lines = beadLines(site.crackPoints, settings.beadWidth, { lines: traced });
    const claimed = fillRunsFor(legs, shareCorners(legs, lines, settings), {
      crackPoints: site.crackPoints,
      beadLines: lines,
      settings,
    });
    for (const own of claimed) aimLegs(own, fleetOf(settings)[0], settings);
    verifyTracks(site, robots, settings);
  });
  return aiming - secondsFor(() => verifyTracks(site, bare, settings));
}

export const benchmark: Benchmark = {
  description: "Strokes and task time under the nozzle's limits, and the share of planning time that aiming takes",
  async run({ maps, table }) {
    const sites = headlineMaps(await maps(), ["U65", "U100", "G65", "G100"]);
    const { site: longDeck } = await readSite(fixtureSitePath("deck-10x"), makeSettings());
    const [rows, shares]: (string | number)[][][] = [[], []];
    for (const { name, site } of sites) {
      for (const gantry of GANTRIES) {
        const { figures, faults } = await timedPlan(site, gantry);
        const { sealedM = 0, strokes = 0 } = figures.sealing ?? {};
        rows.push([
          name,
          gantry.sealSpeed ?? "none",
          figures.lengthM,
          figures.taskTimeS,
          sealedM,
          strokes,
          faults.length,
        ]);
      }
    }
    table("Three robots", ["Map", "Seal speed", "Length, m", "Time, s", "Bead, m", "Strokes", "Faults"], rows);
    for (const { name, site } of [sites[1], { name: "deck-10x", site: longDeck }]) {
      for (const effort of ["quick", "normal"] as const) {
        const plan = await timedPlan(site, { effort });
        const seconds = aimingSeconds(site, plan);
        shares.push([name, effort, plan.seconds, seconds, (100 * seconds) / (plan.seconds - seconds)]);
      }
    }
    table("With no limits", ["Site", "Effort", "Planning, s", "Aiming, s", "Added, %"], shares);
  },
};
