import { expect, it } from "vitest";
import { rotate } from "../../src/geometry/point.js";
import { deckFrameOf, fromPicture, toPicture } from "../../src/report/deckFrame.js";
import { box, siteOf } from "../support/sites.js";

const turned = (width: number, height: number, degrees: number) =>
  siteOf({ decks: [box(0, 0, width, height).map((corner) => rotate(corner, (degrees * Math.PI) / 180))], cracks: [] });

it("lays a slanting bridge along the picture, and turns the arrow with it", () => {
  const frame = deckFrameOf(turned(60, 4, 30));
  expect(frame).toMatchObject({ width: expect.closeTo(60), height: expect.closeTo(4) });
  expect(frame.arrow).toEqual({ degrees: expect.closeTo(30), label: "y" });
  expect(fromPicture(toPicture({ x: 3, y: 4 }, frame), frame)).toEqual({ x: expect.closeTo(3), y: expect.closeTo(4) });
});

it("leaves a deck as it lies where turning gains little", () => {
  expect(deckFrameOf(turned(30, 29, 3)).turn).toBe(0);
});
