import { type Format, type Output, output } from '../core/index.js'
import { invalidOption, messageOf, oneOf, SharedConfig, warnOnce } from '../core/internal.js'
import { block, pattern, pinoJson, pretty, tabs } from '../layouts/index.js'
import { journald, rotating, syslog } from '../outputs/index.js'
import { withPaths } from './config-paths.js'
import { withTypes, withVariables } from './config-variables.js'
import { readJsonFile } from './json-file.js'
import type { Configuration } from './registry.js'

type Data = Record<string, unknown>

const FORMATS: Record<string, string | Format> = { text: 'text', json: 'json', pretty, tabs, block, pinoJson }
const OUTPUTS: Record<string, (options: never) => Output> = { output, file: output, rotating, syslog, journald }

/** The configuration in a file, with its outputs made. Unless `mayEmpty`, a `writeMode` has no effect. */
export function readConfigFile(file: string, defaults: Configuration, mayEmpty: boolean): Configuration {
  // A trial run, so that no log is emptied for a file that then turns out to be bad.
  if (mayEmpty) for (const output of read(file, { ...defaults, outputs: [] }, false).made) output.close?.()
  return read(file, defaults, mayEmpty).options
}

function read(file: string, defaults: Configuration, mayEmpty: boolean): { options: Configuration; made: Output[] } {
  const allowed = (options: Data): Data => (mayEmpty ? options : appending(options))
  const made: Output[] = []
  const make = (place: string, description: unknown): Output => {
    try {
      const given = typeof description === 'string' ? { file: description } : readObject('output', description)
      const { type = 'output', ...rest } = given as Data
      const create = OUTPUTS[oneOf('type', type, Object.keys(OUTPUTS))] as (options: Data) => Output
      for (const key of type === 'journald' ? Object.keys(rest).filter((key) => key !== 'always') : []) {
        warnOnce(`${file}: journald takes no options but always, so ${key} is ignored`)
        delete rest[key]
      }
      const output = create(allowed(toOptions(rest, file)))
      made.push(output)
      return output
    } catch (thrown) {
      throw located(place, thrown)
    }
  }
  try {
    const { outputs, ...data } = readObject('configuration', withVariables(readJsonFile(file)))
    const own = toOptions(data, file)
    const options = allowed(over(defaults, own))
    const places = [own.file].flat()
    const isDescribed = places.some(isDescription)
    // Checks the options before any output opens a file.
    new SharedConfig(
      isDescribed ? { ...options, file: places.map((place) => (isDescription(place) ? '-' : place)) } : options,
    )
    if (isDescribed) options.file = places.map((place) => (isDescription(place) ? make('file', place) : place))
    if (outputs !== undefined)
      options.outputs = [outputs].flat().map((item, index) => item !== false && make(`outputs[${index}]`, item))
    return { options, made }
  } catch (thrown) {
    for (const output of made) output.close?.()
    throw located(`lslog: ${file}`, thrown)
  }
}

/** Whether an item of `file` describes an output. An object with an `href` is a URL. */
const isDescription = (place: unknown): boolean => typeof place === 'object' && place !== null && !('href' in place)

function readObject(what: string, value: unknown): Data {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw invalidOption(what, value, 'an object')
  return value as Data
}

function located(place: string, thrown: unknown): Error {
  const Kind = thrown instanceof TypeError ? TypeError : thrown instanceof SyntaxError ? SyntaxError : Error
  const { code } = thrown as { code?: string }
  return Object.assign(new Kind(`${place}: ${messageOf(thrown).replace(/^lslog: /, '')}`), code && { code })
}

function toOptions(data: Data, configFile: string): Data {
  const options = withPaths(withTypes(data), configFile)
  const { format } = data
  if (typeof format === 'string') {
    options.format = format.includes('%')
      ? pattern(format)
      : FORMATS[oneOf('format', format, Object.keys(FORMATS), ' or a pattern')]
  }
  return options
}

/** The file's options replace the defaults, but `redact` rules add up, as everywhere. */
function over(defaults: Configuration, options: Data): Data {
  const redact = [defaults.redact, options.redact].flat().filter((rule) => rule !== undefined)
  return { ...defaults, ...options, ...(redact.length > 0 && { redact }) }
}

const appending = (options: Data): Data =>
  options.writeMode === 'w' || options.writeMode === 'write' ? { ...options, writeMode: 'a' } : options
