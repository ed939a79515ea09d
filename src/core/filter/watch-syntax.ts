// A watched file holds a level setting, or sets variables as a `.env` file or a shell does.

import { nearest } from '../base/spelling.js'
import { parseRules, trimQuotes } from './level-rules.js'

export interface Variables {
  readonly LS_LEVEL?: string | undefined
  readonly LS_MASK?: string | undefined
}

const COMMAND = /^[ \t]*(?:(?:export|setx?|setenv|declare|env)(?: +-\w+)* +|\$env:)?/
// cmd puts its quotes around the name too, and csh, fish and YAML need no `=`.
const NAME = /"?(?:(LS_LEVEL|LS_MASK)(?:[ \t]*[=:]|[ \t])|[\w.-]+[ \t]*=)[ \t]*/
// Others' quoted values are matched too, as they may span lines that look like ours.
const VALUE = /"([^"]*)"|'([^']*)'|`([^`]*)`|([^#\n]*)/
const ASSIGNMENT = new RegExp(`${COMMAND.source}${NAME.source}(?:${VALUE.source})`, 'gim')

/** What a shell's line may have after the value: `; export LS_LEVEL`, or the quote that cmd closes last. */
const AFTER_SHELL_VALUE = /;\s*(export .*)?$|(?<=^[^"]*)"\s*$/
const COMMENT = /#.*/g
const MENTIONS_OURS = /\bLS_(LEVEL|MASK)/i
/** `level=`, `LOG_LEVEL=` and their like, which would pass for a rule for a logger of that name. */
const OTHER_LEVEL = /(?<![a-z.])((log)?level|mask)[ \t]*=/i

/** `hasOtherLevel` tells that the file seems to mean lslog's level, but under another name or in an unknown syntax. */
export function readVariables(text: string, fileName: string): { variables: Variables; hasOtherLevel?: boolean } {
  const variables: Record<string, string> = {}
  for (const [, name, ...values] of text.matchAll(ASSIGNMENT)) {
    if (name) variables[name.toUpperCase()] = trimQuotes(values.join('').replace(AFTER_SHELL_VALUE, ''))
  }
  const uncommented = text.replace(COMMENT, '')
  const keys: string[] = uncommented.match(/(?<![\w.-])[\w.-]+(?=[ \t]*=)/g) ?? []
  const isMisspelt = keys.some((key) => !/^LS_(LEVEL|MASK)$/i.test(key) && nearest(key, ['LS_LEVEL', 'LS_MASK']))
  if (Object.keys(variables).length > 0) return { variables, hasOtherLevel: isMisspelt }

  const setting = uncommented.split('\n').map(trimQuotes).filter(Boolean).join()
  const isEnvFile = /(^|\.)env\b/.test(fileName) || MENTIONS_OURS.test(text)
  // `PORT=3` is a valid rule too, but in such a file it is another program's variable.
  const hasOthersOnly = parseRules(setting)
    ? setting.split(',').every((item) => /^[^a-z=]+=/.test(item))
    : setting.includes('=')
  const isForOthers = isEnvFile && hasOthersOnly
  const isSwitchedOff = isForOthers && MENTIONS_OURS.test(text) && !MENTIONS_OURS.test(uncommented)
  return {
    variables: { LS_LEVEL: isForOthers ? undefined : setting || undefined },
    hasOtherLevel: isMisspelt || (OTHER_LEVEL.test(uncommented) && !isSwitchedOff),
  }
}
