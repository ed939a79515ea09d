import { memoize } from '../base/memo.js'
import { detach } from '../base/strings.js'
import { invalidOption } from '../messages/set-up.js'
import { className, isPlainObject } from '../values/kinds.js'

/** A string, a function or class (its name), or an instance (its class's name). */
export type NameSource = string | object

export function nameOf(source: unknown): string {
  if (typeof source === 'string') return detach(source)
  if (typeof source === 'function') return functionName(source.name)
  if (source === undefined || source === null) return ''
  if (typeof source === 'object' && !isPlainObject(source)) return className(source)
  throw invalidOption('name', source, 'a string, a function, a class or an instance')
}

/** `bind` puts a word before the name, which nobody would write in a level rule. */
function functionName(name: unknown): string {
  if (typeof name !== 'string') return ''
  return name.startsWith('bound ') ? functionName(name.slice(6)) : name
}

/** A function's name is joined to only a few parents. */
const MAX_PARENTS = 16
const joinerOf = memoize((suffix) => memoize((parent) => `${parent}.${suffix}`, MAX_PARENTS))

/** `parent.suffix`. A child in each function gets the very same string each time, which is then quick to look up. */
export function joinNames(parent: string, suffix: string): string {
  return parent === '' || suffix === '' ? parent + suffix : joinerOf(suffix)(parent)
}
