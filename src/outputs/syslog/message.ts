import type { Entry } from '../../core/index.js'
import { clock, LABELS, lineOf, oneOf } from '../../core/internal.js'

/** A message before it is fitted to a size. */
export interface Message {
  readonly header: string
  readonly text: string
}

/** By number, as in section 6.2.1 of RFC 5424. */
const FACILITIES = [
  ...(['kern', 'user', 'mail', 'daemon', 'auth', 'syslog', 'lpr', 'news'] as const),
  ...(['uucp', 'cron', 'authpriv', 'ftp', 'ntp', 'audit', 'alert', 'clock'] as const),
  ...(['local0', 'local1', 'local2', 'local3', 'local4', 'local5', 'local6', 'local7'] as const),
] as const

export type Facility = (typeof FACILITIES)[number]

export function readFacility(facility: unknown): number {
  if (typeof facility === 'number' && facility in FACILITIES) return facility
  const name = typeof facility === 'string' ? facility.toLowerCase() : facility
  return FACILITIES.indexOf(oneOf('facility', name, FACILITIES, ' or a number from 0 to 23'))
}

/** A header field holds printable ASCII only, and `-` if it is empty. */
const headerField = (text: string, most: number): string => text.replace(/[^!-~]/g, '_').slice(0, most) || '-'

/** Makes the formatter of `<PRI>1 TIMESTAMP HOSTNAME APP-NAME PROCID - - MSG`. */
export function messageFormat(facility: number, appName: string): (entry: Entry) => Message {
  const host = headerField(process.getBuiltinModule('node:os').hostname(), 255)
  const origin = `${host} ${headerField(appName, 48)} ${process.pid}`
  return (entry) => {
    const display = { time: false, label: entry.label !== LABELS[entry.level] }
    const text = lineOf(entry, { display })
    // The mark says that the text is UTF-8. Some servers show it, so ASCII goes without.
    const mark = /[^\0-\x7f]/.test(text) ? '\ufeff' : ''
    const time = new clock.Date(entry.time).toISOString()
    return { header: `<${facility * 8 + entry.level}>1 ${time} ${origin} - - ${mark}`, text }
  }
}
