import type { Entry } from '../call/entry.js'
import { process } from '../hosts/process.js'
import type { Display } from './display.js'

/** Turns an entry into its line, without the `eol`. */
export type Format = (entry: Entry, options: { display: Display; color: boolean }) => string

/** The options that say how a line looks. */
export interface StyleOptions {
  readonly format: 'text' | 'json' | Format
  readonly display: Display
  /** By default, there is colour if the destination wants it. */
  readonly color: boolean | undefined
}

/** All that decides an entry's line. */
export interface LineStyle extends StyleOptions {
  readonly color: boolean
  readonly pid: number
}

export const styleOf = ({ format, display, color }: StyleOptions, output?: { wantsColor?(): boolean }): LineStyle => ({
  format,
  display,
  color: format !== 'json' && (color ?? output?.wantsColor?.() ?? false),
  pid: process.pid,
})

export const isSameStyle = (a: LineStyle, b: LineStyle): boolean =>
  a.format === b.format && a.display === b.display && a.color === b.color
