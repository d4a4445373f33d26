/** Bad input. The message names the cause and the fix, and is shown to the user as it stands. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** An error from another thread has lost its class, and only its stack names that. */
export const isInputError = (error: unknown): boolean =>
  error instanceof Error && Boolean(error.stack?.startsWith(InputError.name));
