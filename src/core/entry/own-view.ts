// A class may tell `console.log` how to show it, often in order to hide a secret.
import { util } from '../base/runtime.js'
import { hasOwnView, INSPECT, read } from './kinds.js'

export const ONE_LINE = { compact: true, breakLength: Infinity }

/** The text or the value that the object wants shown in its place. That is the object itself if it does not say. */
export function ownView(object: object): unknown {
  if (!hasOwnView(object)) return object
  const show = Reflect.get(object, INSPECT) as (...args: unknown[]) => unknown
  const { inspect } = util()
  const view: unknown = show.call(object, 2, { ...inspect.defaultOptions, ...ONE_LINE, stylize: String }, inspect)
  return typeof view === 'string' ? view.replace(/\n\s*/g, ' ') : view
}

/** The object's own properties that its view shows as they are. */
export function shownIn(view: unknown, object: object): Record<string, unknown> {
  const isShown = ([key, value]: [string, unknown]): boolean =>
    typeof view === 'string'
      ? ['string', 'number', 'boolean'].includes(typeof value) && view.includes(`${value}`)
      : read(Object(view), key) === value
  const pairs = Object.keys(object).map((key): [string, unknown] => [key, read(object, key)])
  return Object.fromEntries(pairs.filter(isShown))
}
