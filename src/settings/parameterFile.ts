import { dirname } from "node:path";
import { InputError } from "../model/inputError.js";
import { didYouMean, isRecord, nearestWord, quoted } from "../model/inputValues.js";
import { findSetting } from "./catalogue.js";
import { settingNames, type SettingSource } from "./resolveSettings.js";
import { readYamlFile } from "./yaml.js";

export const PLANNER_NODE = "crackfleet_planner";

const PARAMETERS = "ros__parameters";
/** Aliases let a small file stand for an endless tree. */
const MAX_KEYS = 10_000;

/** Parameters that ROS gives every node. */
const ROS_OWN = /^(use_sim_time|start_type_description_service|qos_overrides)(\.|$)/;

/** Who reads a file. The command line is no node, and so has no namespace: it reads its name's section in any. */
export interface Reader {
  readonly name: string;
  readonly namespace?: string;
}

export interface ParameterFile {
  /** Wildcard sections first, so that a section which names the node wins. */
  readonly sources: readonly SettingSource[];
  /** What was left unread, and why. */
  readonly notes: readonly string[];
}

interface Section {
  /** The node's full name, split at the slashes; may hold * and **. */
  readonly target: readonly string[];
  readonly values: Record<string, unknown>;
}

/** Reads a ROS parameter file, or a plain file of settings, for one node. ROS's own parameters stay in `values`. */
export async function readParameterFile(path: string, reader: Reader): Promise<ParameterFile> {
  const sections = sectionsOf(await leavesOf(path), path);
  const own = sections.filter(({ target }) => addresses(target, reader));
  const others = sections.filter((section) => !own.includes(section)).map(({ target }) => `/${target.join("/")}`);
  const notes = others.length ? [`${path}: the settings for ${others.join(", ")} do not apply to ${reader.name}.`] : [];
  if (reader.namespace === undefined) checkUnambiguous(own, notes, path);
  const isShared = ({ target }: Section): boolean => target[target.length - 1].includes("*");
  const sources = [...own.filter(isShared), ...own.filter((section) => !isShared(section))].map((section) => {
    // In a running system, a wildcard section also carries the parameters of other packages' nodes.
    const foreign = isShared(section) && reader.namespace !== undefined ? foreignNames(section.values) : [];
    if (foreign.length) notes.push(`${path}: left for other nodes, being no settings here: ${foreign.join(", ")}.`);
    const entries = Object.entries(section.values).filter(([name]) => !foreign.includes(name));
    return { origin: path, folder: dirname(path), values: Object.fromEntries(entries) };
  });
  return { sources, notes };
}

const foreignNames = (values: Record<string, unknown>): string[] =>
  Object.keys(values).filter((name) => !findSetting(name) && !ROS_OWN.test(name) && !nearestWord(name, settingNames));

function checkUnambiguous(own: readonly Section[], notes: readonly string[], path: string): void {
  if (!own.length && notes.length) throw new InputError(`${notes[0]} Put them under /** or ${PLANNER_NODE}.`);
  const spaces = own.map(({ target }) => target.slice(0, -1).join("/")).filter((space) => /^[^*]+$/.test(space));
  if (new Set(spaces).size > 1) {
    throw new InputError(`${path} has settings for several fleets (${spaces.join(", ")}). Give a file with one.`);
  }
}

type Leaf = readonly [keys: readonly string[], value: unknown];

async function leavesOf(path: string): Promise<Leaf[]> {
  const leaves: Leaf[] = [];
  let visited = 0;
  const visit = (keys: readonly string[], value: unknown): void => {
    if (++visited > MAX_KEYS || keys.length > 20)
      throw new InputError(`${path} has too many keys for a settings file.`);
    if (!isRecord(value)) leaves.push([keys, value]);
    else for (const [key, inner] of Object.entries(value)) visit([...keys, key.trim()], inner);
  };
  visit([], await readYamlFile(path));
  return leaves;
}

function sectionsOf(leaves: readonly Leaf[], path: string): Section[] {
  const sections = new Map<string, Section>();
  for (const [keys, value] of leaves) {
    const at = keys.findIndex((key) => key.toLowerCase() === PARAMETERS);
    if (at < 0 && keys.length > 1) {
      const slip = keys.find((key) => didYouMean(key, [PARAMETERS]));
      throw new InputError(
        slip
          ? `${quoted(slip)} in ${path} must be ${PARAMETERS}, with two underscores.`
          : `${quoted(keys.join(": "))} in ${path} must stand at the top level, or under "/**:" and "${PARAMETERS}:".`,
      );
    }
    const nodeKeys = keys.slice(0, Math.max(at, 0)).flatMap((key) => key.split("/").filter(Boolean));
    const target = nodeKeys.length ? nodeKeys : ["**"];
    const section = sections.get(target.join("/")) ?? { target, values: Object.create(null) as Section["values"] };
    sections.set(target.join("/"), section);
    const name = keys.slice(at + 1).join(".");
    if (name) section.values[name] = value;
    else if (value !== null) throw new InputError(`${PARAMETERS} in ${path} must hold lines of "key: value".`);
  }
  return [...sections.values()];
}

/** As in ROS, * stands for one part of a name and ** for any number. A bare name fits in every namespace. */
export function addresses(target: readonly string[], { name, namespace }: Reader): boolean {
  if (namespace === undefined || target.length === 1) {
    return ["**", "*", name].includes(target[target.length - 1].toLowerCase()) || target[target.length - 1] === name;
  }
  const parts = [...namespace.split("/").filter(Boolean), name];
  // How many of the parts the target so far can stand for.
  let matched = [0];
  for (const part of target) {
    const fewest = Math.min(...matched);
    matched =
      part === "**"
        ? [...parts.keys(), parts.length].filter((count) => count >= fewest)
        : matched.filter((at) => at < parts.length && (part === "*" || part === parts[at])).map((at) => at + 1);
  }
  return matched.includes(parts.length);
}

/** The source less ROS's own parameters, which are no settings. */
export const withoutRosOwn = (source: SettingSource): SettingSource => ({
  ...source,
  values: Object.fromEntries(Object.entries(source.values).filter(([name]) => !ROS_OWN.test(name))),
});
