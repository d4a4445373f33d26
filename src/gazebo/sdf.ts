import { element, escapeMarkup, rounded, type Attributes } from "../report/svg/markup.js";
import { channelsOf } from "../report/svg/palette.js";
import { RELEASES, type Release } from "./releases.js";

/** An element that holds a word, a number or a vector. */
export const value = (name: string, ...parts: readonly (string | number | boolean)[]): string =>
  element(name, {}, escapeMarkup(parts.map((part) => (typeof part === "number" ? rounded(part, 6) : part)).join(" ")));

/** An element that holds others, one a line: people open a world to change it. */
export const block = (name: string, attributes: Attributes, ...children: readonly string[]): string =>
  element(name, attributes, ["", ...children].join("\n").replaceAll("\n", "\n  "), "\n");

export const geometry = (shape: string, ...sizes: readonly string[]): string =>
  element("geometry", {}, element(shape, {}, ...sizes));

export const cylinder = (radius: number, length: number): string =>
  geometry("cylinder", value("radius", radius), value("length", length));

export const box = (x: number, y: number, z: number): string => geometry("box", value("size", x, y, z));

export const poseAt = (x: number, y: number, z: number, roll = 0): string => value("pose", x, y, z, roll, 0, 0);

export const visual = (name: string, pose: string, shape: string, colour: string): string =>
  block("visual", { name }, pose, shape, material(colour));

/** Of a solid cylinder about the z axis. */
export function inertial(pose: string, mass: number, radius: number, height: number): string {
  const across = (mass * (3 * radius ** 2 + height ** 2)) / 12;
  const inertia = block(
    "inertia",
    {},
    value("ixx", across),
    value("iyy", across),
    value("izz", (mass * radius ** 2) / 2),
  );
  return block("inertial", {}, pose, value("mass", mass), inertia);
}

export const friction = (...options: readonly string[]): string =>
  block("surface", {}, block("friction", {}, block("ode", {}, ...options)));

export function material(colour: string): string {
  const rgba = [...channelsOf(colour), 1].map((channel) => rounded(channel));
  return element("material", {}, value("ambient", ...rgba), value("diffuse", ...rgba));
}

/** One of Gazebo's own systems, by its class name, such as "VelocityControl". */
export function system(release: Release, name: string, ...options: readonly string[]): string {
  const { library, namespace } = RELEASES[release];
  const filename = `${library}${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}-system`;
  return block("plugin", { filename, name: `${namespace}::systems::${name}` }, ...options);
}
