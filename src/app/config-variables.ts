import { readMode } from '../outputs/rotating/mode.js'

/** Fills in `${VAR}` after parsing, so that a variable's quotes and backslashes stay text. */
export function withVariables(value: unknown, place = ''): unknown {
  if (Array.isArray(value)) return value.map((item, index) => withVariables(item, `${place}[${index}]`))
  if (typeof value === 'object' && value !== null) {
    return mapValues(value, (item, key) => withVariables(item, place ? `${place}.${key}` : key))
  }
  if (typeof value !== 'string') return value
  return value.replace(/\$\{([^}]*)\}/g, (_, name: string) => {
    const text = Object.hasOwn(process.env, name) ? process.env[name] : undefined
    if (text === undefined) throw new TypeError(`${place}: the environment variable ${name} is not set`)
    return text
  })
}

const SWITCHES = ['sync', 'print', 'color', 'gzip', 'utc', 'display']
const NUMBERS = ['backlog', 'callerDepth', 'keep', 'facility', 'maxBytes']

/** A variable is always text. This gives the options that take a switch or a number what their text spells. */
export function withTypes(options: object): Record<string, unknown> {
  return mapValues(options, (value, key) => {
    const isTable = typeof value === 'object' && value !== null && !Array.isArray(value)
    if (isTable && (key === 'display' || key === 'ids')) return mapValues(value, spelled)
    if (SWITCHES.includes(key) || NUMBERS.includes(key)) return spelled(value)
    // JSON has no octal numbers, so a mistake here needs another line to type than in code.
    if (key === 'mode' && typeof value === 'number' && 'file' in options) return readMode(value, true)
    return key === 'stack' && spelled(value) === false ? false : value
  })
}

function spelled(value: unknown): unknown {
  const text = typeof value === 'string' ? value.trim().toLowerCase() : ''
  if (text === 'true' || text === 'false') return text === 'true'
  return /^\d+$/.test(text) ? Number(text) : value
}

function mapValues(object: object, change: (value: unknown, key: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))
}
