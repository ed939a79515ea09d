// Fields that are added to a request's context reach every logger, also those that do not filter credentials.
import { runIn, tapEverywhere } from '../app/context.js'
import { Logger, type RedactRule } from '../core/index.js'
import { type Context, levelsByName, stateOf } from '../core/internal.js'
import { credentialsRule } from './credentials.js'

const EMPTY_CONTEXT: Context = { fields: undefined, tap: undefined, levelsFor: () => 0 }

/** Gives the function that copies fields, less their credentials and the keys that the logger or the rules cover. */
export function withoutCredentials(log: Logger, rules: readonly RedactRule[]): (fields: object) => object {
  let known: { readonly inherited: unknown; readonly filtering: Logger } | undefined
  return (fields) => {
    const inherited = stateOf(log).settings().redact
    if (known === undefined || known.inherited !== inherited)
      known = { inherited, filtering: filteringLogger([...(inherited?.rules ?? []), ...rules]) }
    return asWrittenBy(known.filtering, fields)
  }
}

function filteringLogger(rules: readonly RedactRule[]): Logger {
  // Functions are left to the logger that writes the entry, since one that hashes a value must not do so twice.
  const keyRules = rules.filter((rule) => typeof rule !== 'function')
  const logger: Logger = new Logger({ env: 'off', print: false, redact: [credentialsRule(() => logger), ...keyRules] })
  return logger
}

/** Only a log call redacts every kind of value at every depth. So this makes one, and takes its entry away. */
function asWrittenBy(logger: Logger, fields: object): object {
  let written = {}
  const stop = tapEverywhere({
    levelsFor: levelsByName('all'),
    caller: false,
    write(entry) {
      written = entry.fields
      return true
    },
  })
  try {
    runIn(EMPTY_CONTEXT, () => logger.info('', fields))
  } finally {
    stop()
  }
  return written
}
