import { describe, expect, it } from "vitest";
import { rotate } from "../../src/geometry/point.js";
import type { Route } from "../../src/model/route.js";
import { reverseRoute } from "../../src/model/route.js";
import { drivingTime } from "../../src/motion/drivingTime.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { line } from "../support/sites.js";
import { routeOf } from "../planning/schedule/scenes.js";

const time = (route: Route, given: Partial<Settings> = {}) =>
  drivingTime(route, { name: "robot", exploreSpeed: 1, fillSpeed: 0.5 }, makeSettings(given));

/** A plan asks for 95% of the limit, so for 0.5 m/s² of this one. */
const accelerationLimit = 0.5 / 0.95;

describe("drivingTime", () => {
  it("drives each leg at the robot's own speed for its mode", () => {
    expect(time(routeOf(line(0, 0, 4, 0, 4, 3), "ef"))).toBe(10);
    expect([time([]), time(routeOf(line(1, 1)))]).toEqual([0, 0]);
  });

  it("holds a gap under 3a between fills to the fill speed", () => {
    expect(time(routeOf(line(0, 0, 1, 0, 1.5, 0, 2, 0, 3, 0), "feef"))).toBe(6);
    expect(time(routeOf(line(0, 0, 1, 0, 3, 0, 4, 0), "fef"))).toBe(6);
  });

  it("stands while the nozzle opens and shuts", () => {
    expect(time(routeOf(line(0, 0, 1, 0, 2, 0), "ff"), { nozzleSwitchTime: 0.25 })).toBe(4.5);
  });

  it("speeds up and brakes, whether or not full speed is reached", () => {
    expect(time(routeOf(line(0, 0, 10, 0)), { accelerationLimit })).toBeCloseTo(12);
    expect(time(routeOf(line(0, 0, 0.1, 0, 0.2, 0, 10, 0)), { accelerationLimit })).toBeCloseTo(12);
    expect(time(routeOf(line(0, 0, 0.5, 0)), { accelerationLimit })).toBeCloseTo(2);
  });

  it("charges more for a sharper turn, up to a full stop", () => {
    const turning = (x: number, y: number) =>
      time(routeOf(line(0, 0, 5, 0, 5 + x, y)), { accelerationLimit, trackingMargin: 0.04 });
    expect(turning(4, 3)).toBeGreaterThan(12);
    expect(turning(0, 5)).toBeGreaterThan(turning(4, 3));
    // It turns back 2 cm short of the corner.
    expect(turning(-5, 0)).toBeCloseTo(14 - 2 * 0.02);
  });

  it.each([0.02, 0.1])("takes an arc of legs %s m long at √(a × radius)", (leg) => {
    const arc = (metres: number) =>
      routeOf(Array.from({ length: metres / leg + 1 }, (_, corner) => rotate({ x: 1, y: 0 }, corner * leg)));
    const given = { accelerationLimit, trackingMargin: 0.04 };
    expect(4 / (time(arc(8), given) - time(arc(4), given))).toBeCloseTo(Math.sqrt(0.5), 2);
  });

  it("takes a corner alike, whether or not a tiny leg parts it in two", () => {
    const given = { accelerationLimit, trackingMargin: 0.04 };
    const whole = time(routeOf(line(0, 0, 5, 0, 9, 3)), given);
    expect(time(routeOf(line(0, 0, 5, 0, 5.001, 0.0003, 9, 3)), given)).toBeCloseTo(whole, 1);
  });

  it("is the same in both directions", () => {
    const route = routeOf(line(0, 0, 3, 0, 3, 1, 3.5, 1, 6, 2, 6, 7), "efefe");
    const given = { accelerationLimit: 1, nozzleSwitchTime: 0.2 };
    expect(time(reverseRoute(route), given)).toBeCloseTo(time(route, given));
  });
});
