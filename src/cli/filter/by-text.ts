import { messageOf } from '../../core/internal.js'
import { textWithPrefixes } from '../parse/record.js'
import type { Condition, Matching } from './condition.js'

/** A sign that a regular expression does not take literally, or a quote, which JSON has where text has none. */
const SPECIAL_CHARACTER = /["\\^$*+?()[\]{}]/
/** A pattern as JavaScript writes it, such as `/timeout/i`. */
const WITH_FLAGS = /^\/.+\/[gim]{1,3}$/
const MAX_EXAMPLE_LENGTH = 60

/** `--grep`. It searches a record as it is printed in text. */
export function byText(source: string, { ignoresCase, isInverted }: Matching): Condition {
  const pattern = compile(source, ignoresCase ? 'im' : 'm')
  const mayBeLiteral = SPECIAL_CHARACTER.test(source)
  const inAnyCase = new RegExp(pattern, 'im')
  let hasMatched = false
  let isThereLiterally = false
  let inOtherCase: string | undefined
  return {
    test(record) {
      const text = textWithPrefixes(record, false)
      const isMatch = pattern.test(text)
      hasMatched ||= isMatch
      if (hasMatched) return isMatch !== isInverted
      if (mayBeLiteral) isThereLiterally ||= record.raw.includes(source)
      inOtherCase ??= inAnyCase.exec(text)?.[0].slice(0, MAX_EXAMPLE_LENGTH)
      return isInverted
    },
    hint() {
      if (hasMatched) return undefined
      const nothing = `-g '${source}' ${isInverted ? 'excluded' : 'matched'} nothing`
      const rule = 'it takes a regular expression, and searches entries as they are printed in text'
      if (isThereLiterally) return `${nothing}, though the log has that text: ${rule}`
      if (inOtherCase) return `${nothing}, as letter case counts: the log has '${inOtherCase}'; add -i`
      return WITH_FLAGS.test(source) ? `${nothing}, as its slashes and flags are read as text` : undefined
    },
  }
}

function compile(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, flags)
  } catch (thrown) {
    throw new TypeError(`--grep: ${messageOf(thrown)}`)
  }
}
