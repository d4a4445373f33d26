import { counted, numberOf, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { answerOf } from "./classWords.js";
import { textOf, type Columns } from "./columns.js";
import { ORDER } from "./joinRows.js";
import { wordsOf, type Entry } from "./shape.js";

const SUBJECT = "(crack(s|ed|ing)?|defect|damaged?|distress|riss|fissure)";
const VERDICT = "(flag|mask|present|found|detected|pred|predicted|prediction|yn|y n|yes no)";
const FLAG = `((is|has|${VERDICT}) ?)?${SUBJECT}( ?${VERDICT})?|(is ?)?detected`;
const CHANCE = `(p|prob|probability)( of)? ${SUBJECT}|${SUBJECT} ?(p|prob|probability)`;
const UNSURE = /^(unknown|unsure|uncertain|maybe|none|\W*)$/;

/** Whether an entry is a crack, by its place in the file and by whether its class says so. */
type Verdict = (at: number, isClassed: boolean) => boolean | undefined;

/** Finds a column of yes and no, or of probabilities. Only a plain no, in a column about cracks, overrules a class. */
export function crackFlagsOf(entries: readonly Entry[], columns: Columns, reading: Reading): Verdict | undefined {
  const { name, settings, notes } = reading;
  const isLikely = (text: string): boolean | undefined => {
    const chance = numberOf(text.replace(",", "."));
    return chance === undefined || chance > 1 ? undefined : chance >= (settings.threshold || 0.5);
  };
  const chances = columns.named(CHANCE);
  for (const key of [...columns.named(FLAG), ...chances]) {
    // The user's own rule for the column comes first.
    if (settings.roles.some((rule) => rule.includes(":") && wordsOf(rule.split(":")[0]) === wordsOf(key))) continue;
    const texts = entries.map((entry) => textOf(entry, key));
    const flags = texts.map(chances.includes(key) ? isLikely : answerOf);
    if (flags.some((flag, at) => flag === undefined && !UNSURE.test(texts[at])) || areIds(key, texts, columns))
      continue;
    columns.take(key);
    const yes = counted(flags.filter(Boolean).length, "shape");
    notes.push(`Cracks are told by ${quoted(key)} in ${name}, which marks ${yes} of ${entries.length}.`);
    const [isFirm, isTicked] = [/crack/i.test(key) && !chances.includes(key), !flags.includes(false)];
    return (at, isClassed) => {
      if (isClassed) return isFirm ? flags[at] : undefined;
      // Where only cracks are ticked, a blank is a no.
      return flags[at] ?? (isTicked && key in entries[at].attributes ? false : undefined);
    };
  }
  return undefined;
}

/** Two cracks may be numbered 0 and 1. Their rows then come in turn, or have vertex numbers. */
function areIds(key: string, texts: readonly string[], columns: Columns): boolean {
  if (wordsOf(key) !== "crack" || !texts.every((text) => /^[01]?$/.test(text))) return false;
  return columns.named(ORDER).length > 0 || !texts.join("").includes("10");
}
