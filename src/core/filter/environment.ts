// LS_LEVEL and LS_MASK, as the environment or the file of LS_WATCH sets them.

import { shared } from '../base/shared.js'
import { didYouMean } from '../base/spelling.js'
import { steadyNow } from '../hosts/clock.js'
import { hasNode, process, variable } from '../hosts/process.js'
import { show } from '../messages/set-up.js'
import { warnOnce } from '../messages/warn.js'
import { suggestSetting } from './level-hints.js'
import { trimQuotes } from './level-rules.js'
import { complainOf, type LevelRules, parseLevelSetting } from './level-setting.js'
import { type Ids, isKnownMask, maskGrammar } from './mask.js'
import { LOOK_EVERY_MS, WatchedFile } from './watch.js'
import type { Variables } from './watch-syntax.js'

// LS_WATCH may be set late, as by dotenv, but reading it at every call would double the cost of a hidden one.
// So the first calls of each quarter of a second read it, the next ones only see if that period is over, and in a
// long burst only a few do even that.
const CALLS_THAT_READ = 64
const CALLS_BEFORE_BURST = 1024
const CALLS_PER_CLOCK_READ = 32
let calls = 0
let periodEndsAt = 0
let watched: WatchedFile | undefined

/** What the watched file sets now, if there is one. */
function fromFile(): Variables | undefined {
  if (watched === undefined && (++calls < CALLS_BEFORE_BURST || calls % CALLS_PER_CLOCK_READ === 0)) lookForFile()
  return watched?.current()
}

function lookForFile(): void {
  const time = steadyNow()
  if (time >= periodEndsAt) {
    periodEndsAt = time + LOOK_EVERY_MS
    calls = 0
  }
  const file = hasNode && calls < CALLS_THAT_READ && trimQuotes(`${variable('LS_WATCH') ?? ''}`)
  if (file) watched = shared('watch.2', () => new WatchedFile(file))
}

/** The text of `LS_LEVEL` now. */
export function liveLevel(): string | undefined {
  try {
    return fromFile()?.LS_LEVEL ?? process.env.LS_LEVEL
  } catch {
    // The environment may not be read, so it sets nothing.
    return undefined
  }
}

/** The text of `LS_MASK` now. */
export function liveMask(): string | undefined {
  try {
    return fromFile()?.LS_MASK ?? process.env.LS_MASK
  } catch {
    // As above.
    return undefined
  }
}

/** The watched file, if the text is from there. It may hold secrets, so a warning must not quote the text. */
const fileThatSets = (name: keyof Variables, text: string): WatchedFile | undefined =>
  watched?.current()[name] === text ? watched : undefined

let level: { text?: string; rules?: LevelRules | undefined } = {}

export function parseLevelVariable(text: string | undefined): LevelRules | undefined {
  if (text === undefined) return undefined
  if (text !== level.text) level = { text, rules: parseNewLevel(`${text}`) }
  return level.rules
}

function parseNewLevel(text: string): LevelRules | undefined {
  const file = fileThatSets('LS_LEVEL', text)
  const rules = parseLevelSetting(text, file ? (problem) => file.warnOnce(problem, text) : complainOf('LS_LEVEL', text))
  if (!rules && trimQuotes(text))
    warnOnce(`invalid LS_LEVEL ${show(text)}; it is ignored${didYouMean(suggestSetting(text))}`)
  return rules
}

export function parseMaskVariable(text: string | undefined, ids: Ids): number | undefined {
  if (text === undefined) return undefined
  if (text !== ids.variable.text) ids.variable = { text, mask: parseNewMask(`${text}`, ids) }
  return ids.variable.mask
}

function parseNewMask(text: string, ids: Ids): number | undefined {
  const mask = ids.parse(text, true)
  if (isKnownMask(text)) return mask
  const file = fileThatSets('LS_MASK', text)
  const outcome = mask === undefined ? 'It is ignored' : 'Unknown names are ignored'
  if (file) file.warnOnce('gives LS_MASK a value that is not wholly understood', text)
  else warnOnce(`invalid LS_MASK ${show(text)}; use ${maskGrammar()}. ${outcome}`, `LS_MASK${text}`)
  return mask
}
