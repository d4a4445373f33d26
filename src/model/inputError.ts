/** Bad input. The message names the cause and the fix, and is shown to the user as it stands. */
export class InputError extends Error {
  override readonly name = "InputError";
}
