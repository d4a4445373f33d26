import { expect } from "vitest";
import { InputError } from "../../src/model/inputError.js";

/** The message of the `InputError` that some work must end in. */
export async function refusalOf(work: Promise<unknown> | (() => unknown)): Promise<string> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return expect.unreachable("The input was accepted.");
}
