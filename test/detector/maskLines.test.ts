import { expect, it } from "vitest";
import { Lens, type Calibration } from "../../src/detector/lens.js";
import { maskLines } from "../../src/detector/maskLines.js";
import { distanceToPolyline, lengthOfAll, polylineLength, samplePolyline } from "../../src/geometry/polyline.js";
import { line } from "../support/sites.js";

const CRACK = line(5.5, 1.7, 5.9, 2.05, 6.3, 1.95);
const [WIDTH, TILT] = [0.015, 0.6];
const [SIN, COS] = [Math.sin(TILT), Math.cos(TILT)];
/** At (5, 2) and 1.2 m up, tilted from straight down towards +x. */
const POSE = [
  [0, -COS, SIN, 5],
  [-1, 0, 0, 2],
  [0, -SIN, -COS, 1.2],
];
const WHOLE = { x_offset: 0, y_offset: 0, width: 0, height: 0 };
const CAMERA = {
  width: 640,
  height: 480,
  k: [500, 0, 322, 0, 505, 236, 0, 0, 1],
  d: [],
  distortion_model: "",
  roi: WHOLE,
};

/** Draws the crack by projecting it, which is the other way round from the lens. */
function picture({ k, d, distortion_model: model, roi }: Calibration, width: number, height: number, value: number) {
  const [step, [a = 0, b = 0, c = 0, e = 0, f = 0, g = 0]] = [width + 8, Array.from(d)];
  const [hits, most] = [new Float32Array(step * height), new Float32Array(step * height)];
  for (let x = 5.4; x < 6.4; x += 0.001) {
    for (let y = 1.6; y < 2.15; y += 0.001) {
      const [right, down, ahead] = [0, 1, 2].map(
        (axis) => POSE[0][axis] * (x - 5) + POSE[1][axis] * (y - 2) - POSE[2][axis] * 1.2,
      );
      const [u, v] = [right / ahead, down / ahead];
      const [r, angle] = [Math.hypot(u, v), Math.atan(Math.hypot(u, v))];
      const isFisheye = model === "equidistant";
      const gain = isFisheye
        ? (angle + a * angle ** 3 + b * angle ** 5) / r
        : (1 + a * r ** 2 + b * r ** 4 + f * r ** 6) / (1 + g * r ** 2);
      const [p1, p2] = isFisheye ? [0, 0] : [c, e];
      const column = k[0] * (u * gain + 2 * p1 * u * v + p2 * (r * r + 2 * u * u)) + k[2] + 0.5 - roi.x_offset;
      const row = k[4] * (v * gain + p1 * (r * r + 2 * v * v) + 2 * p2 * u * v) + k[5] + 0.5 - roi.y_offset;
      const at =
        Math.floor((row * height) / (roi.height || 480)) * step + Math.floor((column * width) / (roi.width || 640));
      most[at]++;
      if (distanceToPolyline({ x, y }, CRACK) < WIDTH / 2) hits[at]++;
    }
  }
  return { width, height, step, data: Uint8Array.from(hits, (count, at) => (count > most[at] / 2 ? value : 1)) };
}

function linesIn(calibration: Calibration, mask: ReturnType<typeof picture>, crackClass = 0, pose = POSE) {
  const lens = Lens.of(calibration, mask);
  return typeof lens === "string" ? lens : maskLines(mask, lens, pose, crackClass);
}

it.each([
  { distortion_model: "plumb_bob", d: [-0.3, 0.1, 0.002, -0.003, 0], size: [640, 480], crackClass: 0 },
  { distortion_model: "rational_polynomial", d: [0.2, 0.02, 0, 0, 0, 0.5, 0, 0], size: [256, 256], crackClass: 3 },
  {
    distortion_model: "equidistant",
    d: [0.05, -0.01, 0, 0],
    size: [250, 200],
    crackClass: 0,
    roi: { x_offset: 100, y_offset: 40, width: 500, height: 400 },
  },
])(
  "lays a crack on the deck through a tilted $distortion_model lens, from a mask of $size",
  ({ size, crackClass, ...own }) => {
    const camera = { ...CAMERA, ...own };
    const lines = linesIn(camera, picture(camera, size[0], size[1], crackClass || 200), crackClass);
    if (typeof lines === "string") throw new Error(lines);
    const gaps = lines.flatMap((one) => samplePolyline(one, 0.01)).map((point) => distanceToPolyline(point, CRACK));
    expect(Math.max(...gaps)).toBeLessThan(0.012);
    expect(lengthOfAll(lines) / polylineLength(CRACK)).toBeCloseTo(1, 1);
    expect(lines.map(({ width }) => width)).toEqual([expect.closeTo(WIDTH, 2.5)]);
  },
);

it("says why a mask cannot be laid on the deck", () => {
  const mask = { width: 4, height: 4, step: 4, data: new Uint8Array(16) };
  expect(linesIn(CAMERA, mask)).toEqual([]);
  expect(linesIn({ ...CAMERA, k: Array(9).fill(0) }, mask)).toMatch(/not calibrated/);
  expect(linesIn({ ...CAMERA, d: [0.1], distortion_model: "omni" }, mask)).toMatch(/"omni".*plumb_bob/);
  expect(linesIn(CAMERA, { ...mask, data: mask.data.map(() => 255) })).toMatch(/crack_class/);
  expect(linesIn(CAMERA, mask, 0, [POSE[0], POSE[1], [0, -SIN, -COS, 0]])).toMatch(/not above the deck/);
});
