import { localTime } from '../../core/internal.js'
import type { Condition } from './condition.js'
import { readTimeOption } from './time-option.js'

/** `--since` and `--until`. Throws if no time lies between them. */
export function byTime(sinceTexts: readonly string[], untilTexts: readonly string[]): Condition {
  const now = Date.now()
  const since = Math.max(...sinceTexts.map((text) => readTimeOption('--since', text, now)))
  const until = Math.min(...untilTexts.map((text) => readTimeOption('--until', text, now)))
  if (since > until) {
    throw new TypeError(`--since (${localTime(since)}) is later than --until (${localTime(until)})`)
  }

  let hasMatched = false
  return {
    since,
    test({ time }) {
      const isMatch = time !== undefined && time >= since && time <= until
      hasMatched ||= isMatch
      return isMatch
    },
    hint() {
      if (hasMatched) return undefined
      if (since === until) return `nothing matched, as --since and --until are both read as ${localTime(since)}`
      return since > now ? `nothing matched, as --since is read as ${localTime(since)}, in the future` : undefined
    },
  }
}
