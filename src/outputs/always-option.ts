import type { Output } from '../core/index.js'
import { checkOptions, isPlainObject, warnIfInvalid } from '../core/internal.js'

/** The one option of `memory`, `forward` and `journald`. They may be passed to `map`, so what is no object is ignored. */
export function readAlways(options: Pick<Output, 'always'> | undefined): Pick<Output, 'always'> {
  if (!isPlainObject(options)) return {}
  // They once took no options and ignored any, so an unknown one cannot throw.
  warnIfInvalid(() => checkOptions<Pick<Output, 'always'>>(options, { always: 'any' }))
  return { always: (options as Pick<Output, 'always'>).always }
}
