// Fields that are added to a request's context reach every logger, also those that do not filter credentials.
import { Logger, type RedactRule } from '../core/index.js'
import { plainFields, stateOf } from '../core/internal.js'
import { credentialsRule } from './credentials.js'

/** Gives the function that copies fields, less their credentials and the keys that the logger or the rules cover. */
export function withoutCredentials(log: Logger, rules: readonly RedactRule[]): (fields: object) => object {
  let known: { readonly inherited: unknown; readonly filtering: Logger } | undefined
  return (fields) => {
    const inherited = stateOf(log).settings().given.redact
    if (known === undefined || known.inherited !== inherited)
      known = { inherited, filtering: filteringLogger([...(inherited?.rules ?? []), ...rules]) }
    return plainFields(fields, stateOf(known.filtering).settings().given.redact)
  }
}

function filteringLogger(rules: readonly RedactRule[]): Logger {
  // Functions are left to the logger that writes the entry, since one that hashes a value must not do so twice.
  const keyRules = rules.filter((rule) => typeof rule !== 'function')
  const logger: Logger = new Logger({ redact: [credentialsRule(() => logger), ...keyRules] })
  return logger
}
