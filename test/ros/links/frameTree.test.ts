import { describe, expect, it } from "vitest";
import { headerOf, type Transform } from "../../../src/ros/client/messages.js";
import { FrameTree } from "../../../src/ros/links/frameTree.js";
import { compose, matrixOf, planarOf, quaternionOf } from "../../../src/ros/links/transforms.js";

const TIMEOUT = 2;

const planar = (x: number, y: number, yaw = 0): Transform => ({
  translation: { x, y, z: 0 },
  rotation: quaternionOf(yaw),
});

const link = (parent: string, child: string, transform: Transform, stamp = 10) => ({
  header: headerOf(stamp, parent),
  child_frame_id: child,
  transform,
});

/** The place and heading in the map of a point in `source`, or else why it has none. */
function place(tree: FrameTree, source: string, x: number, y: number, time = 10) {
  const found = tree.find("map", source, time);
  if (typeof found === "string" || !found.matrix) return found;
  return Object.values(planarOf(compose(found.matrix, matrixOf(planar(x, y))))).map(
    (value) => Math.round(value * 1e4) / 1e4 + 0,
  );
}

/** A tree that has heard, at 10 s, where `odom` lies along x at each stamp. */
function moving(...samples: [stamp: number, x: number][]): FrameTree {
  const tree = new FrameTree(TIMEOUT);
  for (const [stamp, x] of samples) tree.add(link("map", "odom", planar(x, 0), stamp), 10);
  return tree;
}

describe("FrameTree", () => {
  it("follows a chain of frames up to the map", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("map", "deck", planar(10, 0, Math.PI / 2)));
    tree.add(link("/deck", "/odom", planar(2, 0)), 10);
    expect(place(tree, "odom", 1, 1)).toEqual([9, 3, 1.5708]);
  });

  it("goes through a common parent, and through a frame that is upside down", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("earth", "map", planar(100, 50, Math.PI / 2)));
    tree.add(link("earth", "odom", { ...planar(100, 53), rotation: { x: 1, y: 0, z: 0, w: 0 } }));
    expect(place(tree, "odom", 1, 1)).toEqual([2, -1, -1.5708]);
  });

  it("lets a moving transform grow old, but not a static one", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("map", "fixed", planar(1, 0), 0));
    tree.add(link("map", "odom", planar(1, 0), 10), 10);
    expect(place(tree, "fixed", 0, 0, 13)).toEqual([1, 0, 0]);
    expect(place(tree, "odom", 0, 0, 13)).toMatch("no recent transform");
  });

  it.each([
    { flaw: "not finite", bad: link("map", "odom", planar(NaN, 0)) },
    { flaw: "not normalised", bad: link("map", "odom", { ...planar(21, 0), rotation: { x: 0, y: 0, z: 1, w: 1 } }) },
    { flaw: "not normalised", bad: link("map", "odom", { ...planar(21, 0), rotation: { x: 0, y: 0, z: 0, w: 0 } }) },
    { flaw: "two frames", bad: link("odom", "odom", planar(21, 0)) },
    { flaw: "two frames", bad: link("", "odom", planar(21, 0)) },
    { flaw: "transform_timeout", bad: link("map", "odom", planar(21, 0), 7) },
    { flaw: "transform_timeout", bad: link("map", "odom", planar(21, 0), 500) },
  ])("keeps the last good transform, and can say of a bad one: $flaw", ({ flaw, bad }) => {
    const [known, empty] = [moving([9.9, 1]), moving()];
    for (const tree of [known, empty]) tree.add(bad, 10);
    expect([place(known, "odom", 0, 0), place(empty, "odom", 0, 0)]).toEqual([
      [1, 0, 0],
      expect.stringContaining(flaw),
    ]);
  });

  it("orders transforms by their stamps, and keeps the first of two with one stamp", () => {
    expect(place(moving([10, 1], [9, 21], [10, 5]), "odom", 0, 0)).toEqual([1, 0, 0]);
  });

  it("interpolates at the pose's time, the shorter way round, and does not reach back before the first", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("map", "odom", planar(0, 0, 3), 10), 10);
    tree.add(link("map", "odom", planar(4, 0, 3.4 - 2 * Math.PI), 11), 10);
    expect(place(tree, "odom", 0, 0, 10.25)).toEqual([1, 0, 3.1]);
    expect(place(tree, "odom", 0, 0, 9.9)).toMatch("no recent transform");
  });

  it("is as old as the oldest transform that goes into it", () => {
    const tree = moving([9.2, 1]);
    tree.add(link("odom", "wheels", planar(0, 0), 9.9), 10);
    tree.add(link("wheels", "base", planar(0, 0), 0));
    expect(tree.find("map", "base", 10)).toMatchObject({ stamp: expect.closeTo(9.2) });
    expect(moving([9.2, 1], [11, 1]).find("map", "odom", 10)).toMatchObject({ stamp: 10 });
  });

  it("forgets what it heard before the clock jumped back", () => {
    const tree = moving([10, 21]);
    tree.add(link("map", "odom", planar(1, 0), 3), 3);
    expect(place(tree, "odom", 0, 0, 3.2)).toEqual([1, 0, 0]);
  });

  it("prefers a robot's own frames to shared ones of the same name", () => {
    const shared = new FrameTree(TIMEOUT);
    const own = new FrameTree(TIMEOUT, shared);
    shared.add(link("map", "odom", planar(1, 0)));
    expect(place(own, "odom", 0, 0)).toEqual([1, 0, 0]);
    own.add(link("map", "odom", planar(2, 0)));
    expect(place(own, "odom", 0, 0)).toEqual([2, 0, 0]);
  });

  it("finds nothing in a loop that misses the map", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("a", "b", planar(1, 0)));
    tree.add(link("b", "a", planar(1, 0)));
    expect(place(tree, "a", 0, 0)).toMatch("no recent transform");
  });

  it("does not let a rounded quaternion scale far coordinates", () => {
    const tree = new FrameTree(TIMEOUT);
    tree.add(link("map", "odom", { ...planar(0, 0), rotation: { x: 0, y: 0, z: 0.707, w: 0.707 } }));
    expect(place(tree, "odom", 4_000_000, 0)).toEqual([0, 4_000_000, 1.5708]);
  });
});
