import { ifPossible } from './if-possible.js'

/** The message of whatever was thrown. Never throws. */
export const messageOf = (thrown: unknown): string =>
  ifPossible(() => String((thrown as Error | undefined)?.message ?? thrown)) ?? 'unreadable'

export const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code

/** Whether a write failed because the pipe's reader has gone. */
export const isClosedPipe = (error: unknown): boolean =>
  ['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(error) as string)
