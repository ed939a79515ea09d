import type { Logger, RedactRule } from '../core/index.js'
import { FILTERED, stateOf } from '../core/internal.js'

const ANYWHERE = /authorization|cookie|passw(or)?d|passphrase|secret|token|credential|signature|session.?id|keys?$/i
// These are parts of harmless words too: author, passenger, keyword, design.
const AS_A_WORD = /(^|[^a-z])(key|pass|pwd|auth|sig|session|jwt|otp)([^a-z]|$)/
const URL_LIKE = /^(\/|[a-z][\w+.-]*:\/\/)/i
const MAX_URLS_IN_URLS = 3

const isCredential = (key: string): boolean =>
  ANYWHERE.test(key) || AS_A_WORD.test(key.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase())

/** The rule that filters credentials. In text that is a URL it applies all the rules of its logger, this one too. */
export function credentialsRule(logger: () => Logger): RedactRule {
  const redactUrl = (url: string): string => stateOf(logger()).settings().given.redact?.applyToUrl(url) ?? url
  let depth = 0
  return (key, value) => {
    if (isCredential(key)) return FILTERED
    if (typeof value !== 'string' || !URL_LIKE.test(value)) return undefined
    try {
      return ++depth > MAX_URLS_IN_URLS ? FILTERED : redactUrl(value)
    } finally {
      depth--
    }
  }
}
