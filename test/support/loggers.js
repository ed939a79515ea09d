import './sandbox.js'
import { Logger } from 'lslog'

export const NOW = Date.UTC(2026, 2, 17, 16, 49, 32, 491)
export const TIME = '[2026-03-17 16:49:32.491]'
export const LABELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug']

export const fixClock = (t, now = NOW) => t.mock.timers.enable({ apis: ['Date'], now })

/** A logger that only returns its lines, at every level and with no tags unless the options say otherwise. */
export const quiet = (options) => new Logger({ level: 7, print: false, display: false, ...options })

/** A logger and the list of what it has written. */
export function recording(options) {
  const lines = []
  const file = { write: (text) => lines.push(text.replace(/\n$/, '')) }
  return { log: new Logger({ display: false, file, ...options }), lines, file }
}

/** The levels that a logger lets through, as digits. */
export const shown = (log) => [0, 1, 2, 3, 4, 5, 6, 7].filter((level) => log[`_${level}`]('x') !== undefined).join('')

export function setEnv(t, name, value) {
  const before = process.env[name]
  process.env[name] = value
  t.after(() => (before === undefined ? delete process.env[name] : Object.assign(process.env, { [name]: before })))
}

/** Collects what is written to stderr during the test, less Node's own warnings. */
export function captureStderr(t) {
  const written = []
  t.mock.method(process.stderr, 'write', (text) => text.startsWith('(node:') || written.push(text))
  return written
}

/** An error whose stack is the same everywhere. */
export function errorAt(message, properties, Kind = Error) {
  const error = Object.assign(new Kind(message), properties)
  error.stack = `${error.name}: ${message}\n    at work (job.js:1:1)`
  return error
}

export const throwing = (message) => () => {
  throw new Error(message)
}

export function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  return proxy
}
