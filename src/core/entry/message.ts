// Values as parts of a message.
import { jsonOf } from '../base/json.js'
import { hasNode, NodeBuffer, util } from '../base/runtime.js'
import { ownText } from './content.js'
import { attempt, isError, isPlainObject, kindOf, primitiveText } from './kinds.js'
import { Mark, MessageWalk } from './message-walk.js'
import { ONE_LINE } from './own-view.js'
import { MAX_ENTRY_BYTES } from './room.js'
import type { Walk } from './walk.js'

const PLACEHOLDER = /%[sdifjoO%]/g
const WHOLE = { ...ONE_LINE, depth: null, maxArrayLength: null, maxStringLength: null }
// Longer values are shown as JSON: `inspect` would take seconds over the largest.
const MAX_INSPECTED = 64 * 1024

/** Fills a template's placeholders from `values`, and takes out of that list those that it uses. */
export function fillTemplate(template: string, values: unknown[], walk: Walk): string {
  return walk.text(template).replace(PLACEHOLDER, (placeholder, at: number) => {
    if (placeholder === '%%') return '%'
    if (values.length === 0) return placeholder
    const [value] = values
    if (!'dif'.includes(placeholder[1] as string)) return fill(placeholder, values.shift(), walk)
    if (typeof value === 'string' ? /\S/.test(value) && !Number.isNaN(+value) : typeof value === 'number') {
      return describe(placeholder === '%i' ? Math.trunc(Number(values.shift())) : Number(values.shift()), walk)
    }
    // `%d0` in a URL and `100%done` are most likely text, and a last object or error is most likely not meant for here.
    const isText = /^%[df][\da-f]/i.test(template.slice(at, at + 3)) || /\d/.test(template[at - 1] ?? '')
    const isMeant = !isText && values.some((later) => !isPlainObject(later) && !isError(later))
    return isMeant || typeof value === 'bigint' ? fill('%s', values.shift(), walk) : placeholder
  })
}

function fill(placeholder: string, value: unknown, walk: Walk): string {
  if (placeholder === '%s' || isError(value)) return describe(asText(value, walk), walk)
  if (placeholder === '%j') return asJson(value, walk)
  return typeof value === 'string' ? util().inspect(walk.text(value), WHOLE) : describe(value, walk)
}

/** What `%s` shows: an error's heading, a Buffer's text, or an object's own `toString` unless that could get past redaction. */
function asText(value: unknown, walk: Walk): unknown {
  if (typeof value !== 'object' || value === null) return value
  return attempt(() => {
    if (isPlainObject(value) && !Object.hasOwn(value, 'toString')) return value
    if (isError(value)) return `${value.name}: ${value.message}`
    if (NodeBuffer.isBuffer(value)) return value.toString('utf8', 0, MAX_ENTRY_BYTES)
    const isInstance = kindOf(value) === 'Object' && walk.redaction === undefined
    return (isInstance && ownText(value)) || value
  })
}

/** A value as `console.log` shows it, but on one line, and after the walk. */
export function describe(value: unknown, walk: Walk): string {
  if (typeof value !== 'object' || value === null) return walk.text(primitiveText(value))
  if (!hasNode) return asJson(value, walk)
  const { room } = walk
  if (!room.admitsMore()) return walk.text('')
  const { left } = room
  const shown = new MessageWalk(walk.redaction, room).item(value)
  const isLong = left - room.left > MAX_INSPECTED
  // It is the text that takes room in the entry.
  room.left = left
  if (shown instanceof Mark) return walk.text(shown.text)
  return isLong ? asJson(value, walk) : walk.text(util().inspect(shown, WHOLE))
}

function asJson(value: unknown, walk: Walk): string {
  const { left } = walk.room
  const data = walk.item(value)
  walk.room.left = left
  return walk.text(data === undefined ? 'undefined' : jsonOf(data))
}
