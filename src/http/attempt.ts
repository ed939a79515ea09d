import { messageOf } from '../core/internal.js'

/** What the function returns, or the mark that an entry has in place of a value that could not be had. */
export function attempt(give: () => unknown): unknown {
  try {
    return give()
  } catch (thrown) {
    return `[Thrown: ${messageOf(thrown)}]`
  }
}
