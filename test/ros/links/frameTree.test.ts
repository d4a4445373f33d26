import { describe, expect, it } from "vitest";
import { headerOf, type Transform } from "../../../src/ros/client/messages.js";
import { compose, FrameTree, yawOf } from "../../../src/ros/links/frameTree.js";

const planar = (x: number, y: number, yaw = 0): Transform => ({
  translation: { x, y, z: 0 },
  rotation: { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) },
});

const link = (parent: string, child: string, transform: Transform, stamp = 10) => ({
  header: headerOf(stamp, parent),
  child_frame_id: child,
  transform,
});

function place(tree: FrameTree, source: string, x: number, y: number, notBefore = 0) {
  const found = tree.find("map", source, notBefore);
  if (!found) return undefined;
  const { translation, rotation } = compose(found, planar(x, y));
  return [translation.x, translation.y, yawOf(rotation)].map((value) => Math.round(value * 1e4) / 1e4 + 0);
}

describe("FrameTree", () => {
  it("follows a chain of frames up to the map", () => {
    const tree = new FrameTree();
    tree.add(link("map", "deck", planar(10, 0, Math.PI / 2)), true);
    tree.add(link("/deck", "/odom", planar(2, 0)), false);
    expect(place(tree, "odom", 1, 1)).toEqual([9, 3, 1.5708]);
  });

  it("goes through a common parent, and through a frame that is upside down", () => {
    const tree = new FrameTree();
    tree.add(link("earth", "map", planar(100, 50, Math.PI / 2)), true);
    tree.add(link("earth", "odom", { ...planar(100, 53), rotation: { x: 1, y: 0, z: 0, w: 0 } }), true);
    expect(place(tree, "odom", 1, 1)).toEqual([2, -1, -1.5708]);
  });

  it("lets a moving transform grow old, but not a static one", () => {
    const tree = new FrameTree();
    tree.add(link("map", "fixed", planar(1, 0), 0), true);
    tree.add(link("map", "odom", planar(1, 0), 10), false);
    expect(place(tree, "fixed", 0, 0, 11)).toEqual([1, 0, 0]);
    expect(place(tree, "odom", 0, 0, 11)).toBeUndefined();
  });

  it("prefers a robot's own frames to shared ones of the same name", () => {
    const shared = new FrameTree();
    const own = new FrameTree(shared);
    shared.add(link("map", "odom", planar(1, 0)), true);
    expect(place(own, "odom", 0, 0)).toEqual([1, 0, 0]);
    own.add(link("map", "odom", planar(2, 0)), true);
    expect(place(own, "odom", 0, 0)).toEqual([2, 0, 0]);
  });

  it("finds nothing in a loop that misses the map", () => {
    const tree = new FrameTree();
    tree.add(link("a", "b", planar(1, 0)), true);
    tree.add(link("b", "a", planar(1, 0)), true);
    expect(place(tree, "a", 0, 0)).toBeUndefined();
  });

  it("does not let a rounded quaternion scale far coordinates", () => {
    const tree = new FrameTree();
    tree.add(link("map", "odom", { ...planar(0, 0), rotation: { x: 0, y: 0, z: 0.707, w: 0.707 } }), true);
    expect(place(tree, "odom", 4_000_000, 0)).toEqual([0, 4_000_000, 1.5708]);
  });
});
