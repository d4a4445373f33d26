import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import type { Point } from "../../../src/geometry/point.js";
import { cloudPoint, toCloud } from "../../../src/geometry/pointCloud.js";
import { rectangle } from "../../../src/geometry/region.js";
import type { MissionStatus, RobotStatus } from "../../../src/mission/status.js";
import type { TrailPoint } from "../../../src/mission/record/trail.js";
import type { TimedPoint } from "../../../src/model/route.js";
import { channelsOf, COLOURS, robotColour } from "../../../src/report/svg/palette.js";
import { BACKGROUND } from "../../../src/ros/view/deckMarkers.js";
import { FleetView, VIEW_LAYERS, type ViewedMission, type ViewUpdate } from "../../../src/ros/view/fleetView.js";
import { MarkerAction, MarkerType, SITE_FRAME, type Marker } from "../../../src/ros/view/marker.js";
import { smallMission } from "../../support/smallMission.js";
import { covers } from "../../support/triangles.js";

/** Keeps markers by the rules in RViz's source, and fails on what RViz would flag. */
class Scene {
  private readonly markers = new Map<string, Marker>();

  receive(markers: readonly Marker[]): void {
    expect(new Set(markers.map(({ ns, id }) => `${ns}/${id}`)).size).toBe(markers.length);
    for (const marker of markers) {
      if (marker.action === MarkerAction.DELETE) this.markers.delete(`${marker.ns}/${marker.id}`);
      else this.markers.set(`${marker.ns}/${marker.id}`, marker);
      expect(JSON.stringify(marker)).not.toContain("null");
      expect(marker.points?.length).not.toBe(0);
      if (marker.type === MarkerType.TRIANGLE_LIST) expect((marker.points?.length ?? 1) % 3).toBe(0);
      if (marker.type === MarkerType.TRIANGLE_LIST) expect(marker.colors?.length).toBe(marker.points?.length);
    }
  }

  named = (ns: string): Marker[] => [...this.markers.values()].filter((marker) => marker.ns === ns);
  points = (ns: string): Point[] => this.named(ns).flatMap(({ points = [] }) => points);
  all = (): Marker[] => [...this.markers.keys()].sort().flatMap((key) => this.markers.get(key) ?? []);
}

const FAR = { x: 546_210, y: 4_485_730 };
/** A place on the small deck, in the markers' frame. */
const onDeck = (x: number, y: number): Point => ({ x: x - 10, y: y - 2 });
const colourOf = ({ color }: Marker) => [color?.r, color?.g, color?.b];

/** The small mission, far from the origin, with a view on it and an RViz that has listened from the start. */
function watch() {
  const { site, settings, plan } = smallMission({ shift: FAR });
  const robot = (index: number): RobotStatus => ({
    ...{
      name: plan.robots[index].name,
      position: plan.robots[index].waypoints[0],
      condition: "working",
      mode: "explore",
    },
    ...{
      nozzle: undefined,
      reason: "",
      waitingFor: undefined,
      progressM: 0,
      pathLengthM: 18,
      offTrackM: 0,
      poseAgeS: 0,
      droppedPoses: 0,
      litres: Infinity,
      charge: undefined,
    },
  });
  const now = {
    robots: [robot(0), robot(1)],
    filledUpToX: 0,
    trail: [] as TrailPoint[],
    stroke: [] as TimedPoint[],
    state: "running",
    problem: "",
  };
  const mission: { -readonly [Key in keyof ViewedMission]: ViewedMission[Key] } = {
    site,
    plan,
    keepOuts: [],
    seenCracks: () => [],
    isFilled: (index) => cloudPoint(site.crackPoints, index).x < FAR.x + now.filledUpToX,
    trails: () => [now.trail],
    strokes: () => [[now.stroke]],
    status: () =>
      ({
        state: now.state,
        progress: 0.5,
        timeLeftS: 75,
        problem: now.problem,
        robots: now.robots,
      }) as unknown as MissionStatus,
  };
  const view = new FleetView(settings);
  const scene = new Scene();
  const updates: ViewUpdate[] = [];
  const run = (seconds: number): void => {
    for (let step = 0; step < 5 * seconds; step++) {
      const update = view.update(mission, updates.length / 5);
      updates.push(update);
      for (const { markers } of update.layers) scene.receive(markers);
    }
  };
  return { site, plan, mission, now, scene, updates, run };
}

describe("FleetView", () => {
  it("draws the deck and each route in its robot's colour, in a frame at the deck's middle", () => {
    const { scene, updates, run } = watch();
    run(1);
    expect(updates.flatMap(({ frame }) => frame ?? [])).toEqual([
      { childFrameId: SITE_FRAME, x: FAR.x + 10, y: FAR.y + 2 },
    ]);
    const deck = scene.named("deck")[0].points ?? [];
    expect([covers(deck, onDeck(0.1, 3.9)), covers(deck, onDeck(0.1, 4.1))]).toEqual([true, false]);
    expect(scene.named("routes").map(colourOf)).toEqual([0, 1].map((index) => channelsOf(robotColour(index))));
    const band = scene.points("fill legs");
    expect([covers(band, onDeck(7, 1.4)), covers(band, onDeck(11, 1))]).toEqual([true, false]);
    expect(scene.named("out of reach")).toHaveLength(1);
    expect(["bodies", "sensors"].map((ns) => scene.named(ns)[1].scale?.x)).toEqual([1, 3.04]);
    expect(scene.named("bodies")[1].pose?.position).toMatchObject(onDeck(19, 3));
  });

  it("turns cracks from open to filled, and shows the ground sensed so far", () => {
    const { plan, now, scene, run } = watch();
    run(1);
    expect([scene.named("filled cracks"), scene.named("sensed ground")]).toEqual([[], []]);
    now.filledUpToX = 7;
    now.trail.push(
      ...plan.robots[0].waypoints.slice(0, 2).map((point): TrailPoint => ({ ...point, arrival: "explore" })),
    );
    run(2);
    expect(Math.max(...scene.points("filled cracks").map(({ x }) => x))).toBeCloseTo(onDeck(6.97, 1).x, 1);
    expect(Math.min(...scene.points("open cracks").map(({ x }) => x))).toBeCloseTo(onDeck(7.03, 1).x, 1);
    const sensed = scene.points("sensed ground");
    expect([covers(sensed, onDeck(6.4, 1)), covers(sensed, onDeck(6.6, 1))]).toEqual([true, false]);
  });

  it("draws a keep-out at once, and takes it away", () => {
    const { mission, scene, run } = watch();
    run(2);
    mission.keepOuts = rectangle({ minX: FAR.x + 4, minY: FAR.y, maxX: FAR.x + 6, maxY: FAR.y + 4 });
    run(0.2);
    const closed = scene.named("keep-outs")[0].points ?? [];
    expect([covers(closed, onDeck(5, 1)), covers(closed, onDeck(7, 1))]).toEqual([true, false]);
    mission.keepOuts = [];
    run(0.2);
    expect(scene.named("keep-outs")).toEqual([]);
  });

  it("marks holds, faults and open nozzles while they last", () => {
    const { now, scene, run } = watch();
    const [first, second] = now.robots;
    now.robots = [
      { ...first, condition: "holding", waitingFor: "robot_2" },
      { ...second, condition: "stuck" },
    ];
    now.problem = "The disk is full";
    run(1);
    expect(scene.named("names").map(({ text }) => text)).toEqual(["robot_1\nholds for robot_2", "robot_2\nSTUCK"]);
    expect(scene.points("holds")).toMatchObject([onDeck(1, 1), onDeck(19, 3)]);
    expect(scene.named("faults").map(colourOf)).toEqual([COLOURS.fault, COLOURS.paper].map(channelsOf));
    expect(scene.named("status")[0].text).toBe("running | 50% | 1:15 left\nrobot_2 is stuck\nThe disk is full");
    now.robots = [first, second].map((robot) => ({ ...robot, nozzle: { place: FAR, isOpen: robot === first } }));
    run(1);
    expect([...scene.named("holds"), ...scene.named("faults")]).toEqual([]);
    expect(scene.named("nozzles").map(colourOf)).toEqual([COLOURS.crack, COLOURS.paper].map(channelsOf));
    expect(scene.named("nozzles")[0].pose?.position).toMatchObject(onDeck(0, 0));
  });

  it("draws the bead as it grows, by its corners alone, and no routes once the mission has ended", () => {
    const { now, scene, run } = watch();
    for (const endX of [6, 8]) {
      while (now.stroke.length <= 100 * (endX - 5))
        now.stroke.push({ x: FAR.x + 5 + now.stroke.length / 100, y: FAR.y + 1, t: 0 });
      run(2);
      expect(scene.points("beads")).toMatchObject([onDeck(5, 1), onDeck(endX, 1)]);
    }
    now.state = "complete";
    run(1);
    expect(["routes", "beads", "out of reach"].map((ns) => scene.named(ns).length)).toEqual([0, 1, 1]);
  });

  it("sets the names of neighbours apart, dark on the deck and pale off it", () => {
    const { now, scene, run } = watch();
    now.robots = now.robots.map((robot, at) => ({ ...robot, position: { x: FAR.x + 10 + at, y: FAR.y + 0.6 } }));
    run(1);
    expect(scene.named("names").map(({ pose }) => Math.sign((pose?.position.y ?? 0) + 2))).toEqual([1, -1]);
    expect(scene.named("names").map(colourOf)).toEqual([COLOURS.ink, COLOURS.paper].map(channelsOf));
  });

  it("keeps a robot's colour through a replan without the others, and takes their routes away", () => {
    const { plan, mission, scene, run } = watch();
    run(1);
    mission.plan = { ...plan, robots: plan.robots.slice(1) };
    run(1);
    expect(scene.named("routes").map(colourOf)).toEqual([channelsOf(robotColour(1))]);
    expect(scene.named("fill legs")).toEqual([]);
  });

  it("gives a late RViz everything in the last message of each layer, and one that was reset within seconds", () => {
    const { now, scene, updates, run } = watch();
    now.filledUpToX = 7;
    run(25);
    const [late, reset] = [new Scene(), new Scene()];
    const sent = updates.flatMap(({ layers }) => layers);
    for (const name of VIEW_LAYERS) late.receive(sent.findLast(({ layer }) => layer === name)?.markers ?? []);
    for (const { markers } of updates.slice(-5 * 11).flatMap(({ layers }) => layers)) reset.receive(markers);
    expect(late.all()).toEqual(scene.all());
    expect(reset.all()).toEqual(scene.all());
    expect(sent.filter(({ layer }) => layer === "site")).toHaveLength(3);
  });

  it("shows the state and the robots before any survey", () => {
    const { mission, scene, updates, run } = watch();
    mission.site = mission.plan = undefined;
    run(1);
    expect(updates[0].frame).toMatchObject({ x: 0, y: 0 });
    expect([scene.named("status").length, scene.named("bodies").length, scene.named("deck").length]).toEqual([1, 2, 0]);
  });

  it("bounds the crack dots of a large mask", () => {
    const { site, mission, scene, run } = watch();
    const pixels = Array.from({ length: 100_000 }, (_, index) => ({
      x: FAR.x + (index % 1000) / 5,
      y: FAR.y + index / 500,
    }));
    mission.site = { ...site, crackPoints: toCloud(pixels) };
    run(1);
    expect(scene.points("open cracks").length).toBeGreaterThan(2000);
    expect(scene.points("open cracks").length).toBeLessThanOrEqual(8000);
  });

  it("matches the RViz file in frame, background, durability and depth", () => {
    const file = load(readFileSync(new URL("../../../config/crackfleet.rviz", import.meta.url), "utf8"));
    const Depth = expect.toSatisfy((depth: number) => depth >= VIEW_LAYERS.length);
    expect(file).toMatchObject({
      "Visualization Manager": {
        "Global Options": {
          "Fixed Frame": SITE_FRAME,
          "Background Color": channelsOf(BACKGROUND)
            .map((channel) => 255 * channel)
            .join("; "),
        },
        Displays: [{ Enabled: true, Topic: { Value: "markers", "Durability Policy": "Transient Local", Depth } }, {}],
      },
    });
  });
});
