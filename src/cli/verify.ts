import { boundsOf } from "../geometry/point.js";
import { regionBounds } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import { settingCatalogue } from "../settings/catalogue.js";
import { startsOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { findingsDocument, readPlanFile } from "../storage/planFile.js";
import { LIMITS } from "../survey/limits.js";
import { readSite } from "../survey/readSite.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import { checkTruth, withTruth } from "../work/payRule.js";
import { settingsOf, type Flags } from "./flags.js";
import { figureRows, findingRows, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";

export async function verify(map: string, planPath: string, flags: Flags, output: Output): Promise<Verdict> {
  const { tracks, settings: recorded, terms } = await readPlanFile(planPath);
  const settings = await settingsOf(flags, { purpose: "planning", output, recorded });
  const { site: surveyed, notes } = await readSite(map, settings);
  const truth = settings.truth ? (await readSite(settings.truth, settings)).site : undefined;
  if (truth) checkTruth(surveyed, truth);
  const site = truth ? withTruth(surveyed, truth, settings) : surveyed;
  checkSamePlace(site, tracks, `${planPath} has waypoints kilometres from the deck of ${map}.`);
  output.note(
    ...notes,
    ...settingsNote(settings),
    ...(settings.truth ? [`Checked against the cracks of ${settings.truth}.`] : []),
  );
  const assessment = verifyTracks(site, tracks, settings, { ...terms, starts: terms.starts ?? startsOf(settings) });
  return {
    ok: assessment.faults.length === 0,
    lines: [siteRow(site), ...figureRows(assessment, settings), ...findingRows(assessment, site)],
    data: findingsDocument(assessment),
  };
}

/** A plan brings its own settings, so the reader is told by what measure it passes. */
function settingsNote(settings: Settings): string[] {
  const changed = settingCatalogue
    .filter(({ group, key, default: usual }) => group === "Fleet" && String(settings[key]) !== String(usual))
    .filter(({ key }) => /Radius|Speed|Margin/.test(key))
    .map(({ name, key }) => `${name} ${String(settings[key])}`);
  return changed.length ? [`Checked with ${changed.join(", ")}.`] : [];
}

function checkSamePlace({ ground }: Site, tracks: readonly Track[], fault: string): void {
  const deck = regionBounds(ground);
  const { minX, minY, maxX, maxY } = boundsOf(tracks.flatMap(({ waypoints }) => waypoints));
  if (Math.max(deck.minX - minX, deck.minY - minY, maxX - deck.maxX, maxY - deck.maxY) > LIMITS.extentM) {
    throw new InputError(`${fault} Is it the plan for this survey?`);
  }
}
