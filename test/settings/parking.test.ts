import { expect, it } from "vitest";
import { parkingPlaces } from "../../src/settings/parking.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { drivingSettings } from "../support/missions.js";
import { box, rectangularSite, siteOf } from "../support/sites.js";

it("parks robots clear of edges and each other, in more rows than one, and one at least on each deck", () => {
  const site = siteOf({ decks: [box(0, 0, 7, 7), box(10, 0, 14, 4)] });
  const settings = drivingSettings({ robots: 24 });
  const places = parkingPlaces(site, settings);
  const tracks = places.map((place, index) => ({
    name: `${index}`,
    waypoints: [{ ...place, t: 0, mode: "transit" as const }],
  }));
  const { robots, closestRobotsM, edgeClearanceM } = verifyTracks(site, tracks, settings).figures;
  expect(robots).toBe(24);
  expect(closestRobotsM).toBeGreaterThan(1.08);
  expect(edgeClearanceM).toBeGreaterThan(0.54);
  expect(places.filter(({ x }) => x > 10)).toHaveLength(1);
});

it("says how many robots a small deck has room for", () => {
  expect(() => parkingPlaces(rectangularSite(1.5, 1.5), drivingSettings())).toThrow("room to park 1 of the 3");
});
