import { InputError } from "../source/input-error.js";

/** The system's code, such as `EACCES`. */
export function reasonOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? String(error);
}

/** Turns a failure of the system into an error for the user, who knows the file as `name`. */
export function writing<Result>(name: string, remedy: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`\`${name}\` cannot be written (${reasonOf(error)}).`, remedy);
  }
}
