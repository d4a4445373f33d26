import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { addresses, readParameterFile, withoutRosOwn, type Reader } from "./parameterFile.js";
import { resolveSettings, type SettingSource } from "./resolveSettings.js";
import type { Settings } from "./schema.js";
import { booleanOf } from "./settingValue.js";
import { parseYaml } from "./yaml.js";

export interface NodeSetup {
  readonly settings: Settings;
  /** What the settings came from, to lay later changes over. */
  readonly sources: readonly SettingSource[];
  /** To be logged: parameters that were meant for other nodes. */
  readonly notes: readonly string[];
  /** The arguments less those that set parameters, for rclnodejs, which misreads several forms of them. */
  readonly args: string[];
  /** The node's name and namespace after remapping. */
  readonly node: Required<Reader>;
  readonly useSimTime: boolean;
}

interface Rule {
  readonly option: string;
  readonly text: string;
}

const PARAMETER_OPTIONS = ["--params-file", "-p", "--param"];
const REMAP_OPTIONS = ["-r", "--remap"];

/** A node's settings from the `--params-file` and `-p` options among its ROS arguments. Later ones win. */
export async function settingsFromRosArguments(argv: readonly string[], defaults: Reader): Promise<NodeSetup> {
  const { rules, args } = splitArguments(argv);
  const node = remapped(defaults, rules);
  const sources: SettingSource[] = [];
  const notes: string[] = [];
  for (const { option, text } of rules.filter(({ option }) => PARAMETER_OPTIONS.includes(option))) {
    const read = option === "--params-file" ? await readParameterFile(text, node) : await readAssignment(text, node);
    sources.push(...read.sources);
    notes.push(...read.notes);
  }
  const simTime = sources.findLast(({ values }) => "use_sim_time" in values)?.values.use_sim_time ?? false;
  const useSimTime = booleanOf(simTime);
  if (useSimTime === undefined) throw new InputError(`use_sim_time is ${quoted(simTime)}, but must be true or false.`);
  const own = sources.map(withoutRosOwn);
  return { settings: resolveSettings(own, "driving"), sources: own, notes, args, node, useSimTime };
}

function splitArguments(argv: readonly string[]): { rules: Rule[]; args: string[] } {
  const rules: Rule[] = [];
  const args: string[] = [];
  let forRos = false;
  for (let at = 0; at < argv.length; at++) {
    const option = argv[at];
    if (option === "--ros-args" || option === "--") forRos = option === "--ros-args";
    if (!forRos && (PARAMETER_OPTIONS.includes(option) || /^\w+:=/.test(option))) {
      throw new InputError(`${quoted(option)} is not read here. Set parameters as --ros-args -p name:=value.`);
    }
    if (!forRos || ![...PARAMETER_OPTIONS, ...REMAP_OPTIONS].includes(option)) {
      args.push(option);
      continue;
    }
    if (++at === argv.length) throw new InputError(`${option} needs a value after it.`);
    rules.push({ option, text: argv[at] });
    if (REMAP_OPTIONS.includes(option)) args.push(option, argv[at]);
  }
  return { rules, args };
}

/** Splits "node:name:=value", in which the node is optional. */
function splitRule(text: string): { node?: string; name: string; value: string } {
  const match = /^(?:([^:]+):(?!=))?(.+?):=(.*)$/s.exec(text);
  if (!match) throw new InputError(`${quoted(text)} must have the form name:=value.`);
  return { node: match[1], name: match[2], value: match[3] };
}

/** As in rcl, the first rule that fits wins. */
function remapped(defaults: Reader, rules: readonly Rule[]): Required<Reader> {
  const remaps = rules.filter(({ option }) => REMAP_OPTIONS.includes(option)).map(({ text }) => splitRule(text));
  const find = (names: readonly string[], current: string): string | undefined =>
    remaps.find(({ node = current, name }) => node === current && names.includes(name))?.value;
  const name = find(["__node", "__name"], defaults.name) ?? defaults.name;
  return { name, namespace: find(["__ns"], name) ?? defaults.namespace ?? "/" };
}

async function readAssignment(text: string, reader: Reader): Promise<{ sources: SettingSource[]; notes: string[] }> {
  const { node = "**", name, value } = splitRule(text);
  if (!addresses(node.replace(/^\//, "").split("/"), reader)) {
    return { sources: [], notes: [`The parameter ${text} does not apply to ${reader.name}.`] };
  }
  // Only lists and quoted text need YAML; the rest stays text, so that "#ff0000" is not a comment.
  const [parsed] = /^["'[]/.test(value) ? await parseYaml(value, `The value of ${name}`) : [value];
  return { sources: [{ origin: "the node's parameters", values: { [name]: parsed } }], notes: [] };
}
