import { invalidOption } from '../messages/options.js'
import { className, isPlainObject } from '../values/kinds.js'

/** A string, a function or class (its name), or an instance (its class's name). */
export type NameSource = string | object

export function nameOf(source: unknown): string {
  if (typeof source === 'string') return source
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
