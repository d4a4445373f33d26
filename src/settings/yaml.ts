import { InputError } from "../model/inputError.js";
import { readInputText, reasonOf } from "../model/inputFile.js";
import { isRecord } from "../model/inputValues.js";

const MAX_YAML_BYTES = 1e6;

/** The keys of a YAML file; none if it is empty. */
export async function readYamlFile(path: string): Promise<Record<string, unknown>> {
  const documents = await parseYaml(await readInputText(path, MAX_YAML_BYTES), path);
  if (documents.length > 1) throw new InputError(`${path} holds several YAML documents. Remove the --- between them.`);
  const [document = {}] = documents;
  if (!isRecord(document)) throw new InputError(`${path} must hold lines of "key: value", a space after each colon.`);
  return document;
}

/** The documents in a text that are not empty. */
export async function parseYaml(text: string, origin: string): Promise<unknown[]> {
  const { loadAll, CORE_SCHEMA, mergeTag } = await import("js-yaml");
  // launch_ros writes a list parameter with Python's tag. Web pages and word processors leave no-break spaces.
  const plain = text.replaceAll("!!python/tuple", "").replaceAll("\u00A0", " ");
  try {
    return loadAll(plain, { schema: CORE_SCHEMA.withTags(mergeTag) }).filter((document) => document !== null);
  } catch (error) {
    throw new InputError(`${origin} is not valid YAML: ${reasonOf(error)}.`);
  }
}
