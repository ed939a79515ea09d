// Where backlogs, taps and `always` join the path of an entry: each says which hidden levels it wants, and sees each entry.
import type { Draft } from '../call/draft.js'
import type { Entry } from '../call/entry.js'
import { type Context, contexts, type WantsLevels } from '../filter/context.js'
import type { FilteredLogger } from '../filter/filter.js'
import type { Redaction } from '../values/redact.js'
import type { OutputList } from '../write/output-list.js'

/** A logger as a listener sees it. */
export interface Source extends FilteredLogger {
  settings(): { readonly outputs: OutputList; readonly given: { readonly redact: Redaction | undefined } }
}

export interface LoggedEntry {
  readonly logger: Source
  readonly entry: Entry
  /** Whether the level shows it. Otherwise, it was made because some listener wants it. */
  readonly isShown: boolean
  /** The call, with the program's own values. */
  readonly draft: Draft
}

export interface Listener extends WantsLevels {
  /** Set if it only keeps entries for later, so that `isEnabled` does not count it. */
  readonly isBacklog?: boolean
  readonly needsCaller?: boolean
  /** Gives `true` to hold the entry back from the later listeners and the outputs, until `release` is called. */
  take?(logged: LoggedEntry, release: () => void): unknown
}

export const currentContext = (): Context<Listener> | undefined => contexts.current?.() as Context<Listener> | undefined

/** From now on, every log call asks `current` for its context. */
export function provideContext(current: () => Context<Listener> | undefined): void {
  contexts.current = current
}
