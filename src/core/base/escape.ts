import { unicodeEscape } from './json.js'

const CONTROL = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029]/
const CONTROLS = new RegExp(CONTROL, 'g')
const COLOR_CODES = /\x1b\[[\d;:]*m/g
const COLOR_CODES_AND_CONTROLS = new RegExp(`${COLOR_CODES.source}|${CONTROL.source}`, 'g')

const shown = (control: string): string =>
  control === '\n' ? '\\n' : control === '\r' ? '\\r' : unicodeEscape(control)

/** Text that must stay on its line: every control character but tab is shown escaped. */
export function escapeLine(text: string): string {
  return CONTROL.test(text) ? text.replace(CONTROLS, shown) : text
}

/** Text that may have lines, each further one starting with `indent`. Its colour codes stay only under `color`. */
export function escapeLines(text: string, indent: string, color: boolean): string {
  if (!CONTROL.test(text)) return text
  let colored = false
  const escaped = text.replace(COLOR_CODES_AND_CONTROLS, (found) => {
    if (found.length === 1) return found === '\n' ? `\n${indent}` : shown(found)
    colored = color
    return color ? found : ''
  })
  return colored ? `${escaped}\x1b[0m` : escaped
}

export const stripColor = (text: string): string => (text.includes('\x1b') ? text.replace(COLOR_CODES, '') : text)
