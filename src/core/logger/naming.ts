import { detach } from '../base/strings.js'
import { invalidOption } from '../messages/options.js'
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

const MAX_JOINED = 1000
const MAX_JOINED_LENGTH = 100
const joined = new Map<string, Map<string, string>>()
let joinedCount = 0

/** `parent.suffix`. A child in each function gets the very same string each time, which is then quick to look up. */
export function joinNames(parent: string, suffix: string): string {
  if (parent === '' || suffix === '') return parent + suffix
  const children = joined.get(parent)
  let name = children?.get(suffix)
  if (name !== undefined) return name
  name = `${parent}.${suffix}`
  if (name.length > MAX_JOINED_LENGTH) return name
  if (++joinedCount % MAX_JOINED === 0) joined.clear()
  else joined.set(parent, (children ?? new Map()).set(suffix, name))
  return name
}
