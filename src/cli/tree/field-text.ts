// Fields as the text format has them: ` key=value`, each behind a space.
import { pairStart } from '../parse/pairs.js'

/** Each field, with its space. */
export function splitFields(fields: string): string[] {
  const list: string[] = []
  for (let end = fields.length; end > 0; ) {
    const start = Math.max(pairStart(fields, end) - 1, 0)
    list.push(fields.slice(start, end))
    end = start
  }
  return list.reverse()
}

/** Where the field with that key starts, or -1. `key` has the space before it and the `=` after it. */
function startOf(fields: string, key: string): number {
  const first = fields.indexOf(key)
  // Only behind a quote could it be a part of a value.
  if (first <= 0 || !fields.includes('"')) return first
  const list = splitFields(fields)
  const at = list.findIndex((field) => field.startsWith(key))
  return at < 0 ? -1 : list.slice(0, at).join('').length
}

function endOfWord(fields: string, start: number): number {
  const space = fields.indexOf(' ', start + 1)
  return space < 0 ? fields.length : space
}

/** The keys that `traced` adds. */
export const [PARENT, MS, IN] = [' parent=', ' ms=', ' in=']

/** The value of a field, up to its first space. */
export function fieldIn(fields: string, key: string): string | undefined {
  const start = startOf(fields, key)
  return start < 0 ? undefined : fields.slice(start + key.length, endOfWord(fields, start))
}

/** For a field whose value has no space. */
export function withoutField(fields: string, key: string): string {
  const start = startOf(fields, key)
  return start < 0 ? fields : fields.slice(0, start) + fields.slice(endOfWord(fields, start))
}

/** `traced` puts `_` before some keys on its own entries, and not on others. */
const unrenamed = (field: string): string => field.replace(/^ _(?=(?:parent|ms|in|more)=)/, ' ')

/** The fields that are not among the inherited ones with the same value. */
export function withoutInherited(fields: string, inherited: string): string {
  if (inherited === '' || fields === '') return fields
  if (fields === inherited) return ''
  // They usually come first, and in the same order.
  const isAtStart = fields.startsWith(inherited) && (fields[inherited.length] ?? ' ') === ' '
  if (isAtStart) return fields.slice(inherited.length)
  const known = new Set(splitFields(inherited).map(unrenamed))
  return splitFields(fields)
    .filter((field) => !known.has(unrenamed(field)))
    .join('')
}

/** The fields that all of the lists have. */
export function commonFields(lists: readonly string[]): string {
  return lists.reduce((common, fields) => withoutInherited(common, withoutInherited(common, fields)))
}
