import type { LogRecord } from '../parse/record.js'
import type { PresenceCheck } from './presence.js'

/** The flags that change how other flags match. */
export interface Matching {
  /** `-i` */
  readonly ignoresCase: boolean
  /** `-v` */
  readonly isInverted: boolean
}

/** What one flag asks of an entry. */
export interface Condition {
  test(record: LogRecord): boolean
  /** The keys, names or tags that the flag mentions, which no entry may have. */
  readonly presenceChecks?: readonly PresenceCheck[]
  /** The key that it wants to have one certain value. */
  readonly fixedKey?: string | undefined
  /** The earliest time that it lets through. */
  readonly since?: number
  /** A notice, if the entries so far suggest that the flag was not read as it was meant. */
  hint?(): string | undefined
}
