/** The result of something that lslog can do without, or `undefined` if it throws. */
export function ifPossible<T>(use: () => T): T | undefined {
  try {
    return use()
  } catch {
    return undefined
  }
}
