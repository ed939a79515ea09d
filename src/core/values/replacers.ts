export const FILTERED = '[FILTERED]'

/** A `redact` rule that is a function. */
export type Replacer = (key: string, value: unknown) => unknown

/**
 * Applies the function rules to one value. Those that leave it alone must still see each string inside it, under its key.
 * One that replaces it is done, so no function is given its own replacement.
 */
export class Replacers {
  constructor(
    private readonly key: string,
    private left: readonly Replacer[],
  ) {}

  /** Those that are left, for an item inside the value. */
  forItem(): Replacers {
    return new Replacers(this.key, this.left)
  }

  /** Each function sees what the one before it gave, so that none can undo another. One that throws hides the value. */
  replace(value: unknown, keys: readonly string[]): unknown {
    let result = value
    try {
      for (const replacer of this.left) result = this.#call(replacer, keys, result)
    } catch {
      this.left = []
      return FILTERED
    }
    // Text that one has made of the value is new to those before it.
    return typeof result === 'string' && typeof value !== 'string' && result !== FILTERED ? this.scan(result) : result
  }

  /** The extra call, for a string inside the value. A function that was written for the whole value may throw at it. */
  scan(text: string): unknown {
    let result: unknown = text
    for (const replacer of this.left) {
      try {
        result = this.#call(replacer, [this.key], result)
      } catch {
        // It is skipped for this string, and the others still run.
      }
    }
    return result
  }

  #call(replacer: Replacer, keys: readonly string[], value: unknown): unknown {
    let result = value
    for (const key of keys) {
      const replacement = replacer(key, value)
      if (replacement === undefined || Object.is(replacement, value)) continue
      // If it answers differently for two parts of a key, either answer may hold what the other hides.
      result = Object.is(result, value) || result === replacement ? replacement : FILTERED
      this.left = this.left.filter((other) => other !== replacer)
    }
    return result
  }
}
