import { PermanentFailure } from "../../jobs/errors.js";

/** A platform said no, and will again. The message is for the person; `code` is the platform's own word for it. */
export class Refusal extends PermanentFailure {
  constructor(
    message: string,
    readonly code: string | number,
  ) {
    super(message);
  }
}

/** For a request that an answer can do without: a refusal becomes the result, while an outage is still thrown. */
export async function orRefusal<T>(request: Promise<T>): Promise<T | Refusal> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
