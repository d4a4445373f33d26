import { InputError } from "../../model/inputError.js";

/** The whole of an executable that answers a question: JSON on success, or one message and status 2 for bad input. */
export async function printAnswer(answer: () => Promise<unknown>, indent = 2): Promise<void> {
  try {
    console.log(JSON.stringify(await answer(), null, indent));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
