import { type Format, type Output, output } from '../core/index.js'
import { messageOf, mistake, oneOf, Setup } from '../core/internal.js'
import { block, pattern, pinoJson, tabs } from '../layouts/index.js'
import { journald, rotating, syslog } from '../outputs/index.js'
import { readJsonFile } from './json-file.js'
import type { Configuration } from './registry.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

type Data = Record<string, unknown>

const FORMATS: Record<string, string | Format> = { text: 'text', json: 'json', tabs, block, pinoJson }
const OUTPUTS: Record<string, (options: never) => Output> = { output, file: output, rotating, syslog, journald }

/** The configuration in a file, with its outputs made. Unless `mayEmpty`, a `writeMode` has no effect. */
export function readConfigFile(file: string, mayEmpty: boolean): Configuration {
  // A trial run, so that no log is emptied for a file that then turns out to be bad.
  if (mayEmpty) for (const output of readConfigFile(file, false).outputs ?? []) output.close?.()
  const made: Output[] = []
  try {
    const { outputs = [], ...data } = readObject('configuration', withVariables(readJsonFile(file), ''))
    const options = toOptions(data, file, mayEmpty)
    // Checks the options before any output opens a file.
    new Setup(options)
    for (const [index, description] of [outputs].flat().entries()) {
      try {
        const { type = 'output', ...rest } = readObject('output', description)
        const make = OUTPUTS[oneOf('type', type, Object.keys(OUTPUTS))] as (options: Data) => Output
        made.push(make(toOptions(rest, file, mayEmpty)))
      } catch (thrown) {
        throw located(`outputs[${index}]`, thrown)
      }
    }
    return { ...options, outputs: made }
  } catch (thrown) {
    for (const output of made) output.close?.()
    throw located(`lslog: ${file}`, thrown)
  }
}

function readObject(what: string, value: unknown): Data {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw mistake(what, value, 'an object')
  return value as Data
}

function located(place: string, thrown: unknown): Error {
  const Kind = thrown instanceof TypeError ? TypeError : thrown instanceof SyntaxError ? SyntaxError : Error
  const { code } = thrown as { code?: string }
  return Object.assign(new Kind(`${place}: ${messageOf(thrown).replace(/^lslog: /, '')}`), code && { code })
}

function toOptions(data: Data, configFile: string, mayEmpty: boolean): Data {
  const options = { ...data }
  const beside = (file: string): string => path.resolve(path.dirname(configFile), file)
  const { file, format, ca, writeMode } = data
  if (typeof file === 'string' && !/^(stdout$|stderr$|file:\/|$)/i.test(file)) options.file = beside(file)
  if (typeof ca === 'string' && !ca.includes('-----BEGIN ')) options.ca = fs.readFileSync(beside(ca))
  if (typeof format === 'string') {
    options.format = format.includes('%')
      ? pattern(format)
      : FORMATS[oneOf('format', format, Object.keys(FORMATS), ' or a pattern')]
  }
  // What comes from `${VAR}` is always text.
  for (const key of ['backlog', 'callerDepth', 'keep'])
    if (/^\d+$/.test(`${data[key]}`)) options[key] = Number(data[key])
  if (!mayEmpty && (writeMode === 'w' || writeMode === 'write')) options.writeMode = 'a'
  return options
}

/** Fills in `${VAR}` after parsing, so that a variable's quotes and backslashes stay text. */
function withVariables(value: unknown, place: string): unknown {
  if (Array.isArray(value)) return value.map((item, index) => withVariables(item, `${place}[${index}]`))
  if (typeof value === 'object' && value !== null) {
    const pairs = Object.entries(value).map(([key, item]) => [
      key,
      withVariables(item, place ? `${place}.${key}` : key),
    ])
    return Object.fromEntries(pairs)
  }
  if (typeof value !== 'string') return value
  return value.replace(/\$\{([^}]*)\}/g, (_, name: string) => {
    const text = Object.hasOwn(process.env, name) ? process.env[name] : undefined
    if (text === undefined) throw new TypeError(`${place}: the environment variable ${name} is not set`)
    return text
  })
}
