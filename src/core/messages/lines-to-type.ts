// The lines of code that messages end with. Each works when it is pasted.
import { show } from './options.js'

/** `{ a: 1, b }`. A value that cannot be written out stands as a variable of its key's name. */
export function objectCode(object: unknown): string {
  const members = Object.entries(object ?? {}).map(([key, value]) => {
    const code = show(value)
    return /\[[A-Z]|^\w+ |\.{3} /.test(code) ? key : `${/^\w+$/.test(key) ? key : show(key)}: ${code}`
  })
  return `{ ${members.join(', ')} }`
}

/** A new logger with that option, after the import of what its value uses. */
export function loggerLine(option: string, entryPoint?: string): string {
  const imported = entryPoint ? `import { ${/\w+(?=\(|$)/.exec(option)} } from 'lslog/${entryPoint}'; ` : ''
  return `${imported}new Logger({ ${option} })`
}

export const rotatingLine = (file: unknown, more = ''): string =>
  loggerLine(`file: rotating({ file: ${show(typeof file === 'string' ? file : 'app.log')}${more} })`, 'outputs')

/** The line for an option of pino, winston, bunyan or log4js, or for one that is often guessed. */
export function lineForOtherLogger(key: string, options: Record<string, unknown>): string | undefined {
  const value = options[key]
  const isOn = !!value
  const textOr = (example: string): string => show(typeof value === 'string' ? value : example)
  const file = options.file ?? options.filename
  const lines = {
    'console transports streams appenders': loggerLine(
      `file: [${show(typeof file === 'string' ? file : 'app.log')}${isOn ? ", 'stdout'" : ''}]`,
    ),
    'filename destination dest path stream': loggerLine(`file: ${textOr('stderr')}`),
    append: loggerLine(`file: 'app.log', writeMode: '${isOn ? 'a' : 'w'}'`),
    'timestamp timestamps time': loggerLine(`display: { time: ${isOn} }`),
    'src enablecallstack': loggerLine(`display: { proc: ${isOn} }`),
    'base defaultmeta': loggerLine(`fields: ${objectCode(value)}`),
    'label prefix msgprefix': loggerLine(`tag: ${textOr('job')}`),
    silent: loggerLine(`level: '${isOn ? 'off' : 'info'}'`),
    enabled: loggerLine(`level: '${isOn ? 'info' : 'off'}'`),
    'verbose debug': loggerLine(`level: '${isOn ? 'debug' : 'info'}'`),
    json: loggerLine(`format: '${isOn ? 'json' : 'text'}'`),
    colorize: loggerLine(`color: ${isOn}`),
    'pretty prettyprint transport': loggerLine('format: pretty', 'layouts'),
    'layout pattern': loggerLine(`format: pattern(${textOr('%d %p %m')})`, 'layouts'),
    'maxsize maxlogsize': rotatingLine(file, `, size: ${show(value)}`),
    'maxfiles backups keep': rotatingLine(file, `, every: 'day', keep: ${show(value)}`),
    'datepattern rotate every': rotatingLine(file, `, every: 'day'`),
    'handleexceptions handlerejections': "import { captureProcess } from 'lslog/app'; captureProcess(log)",
  }
  return Object.entries(lines).find(([keys]) => keys.split(' ').includes(key.toLowerCase()))?.[1]
}
