// The lines of code that messages end with. Each works when it is pasted.
import { show } from './options.js'

/** `{ a: 1, b }`. A value that cannot be written out stands as a variable of its key's name. */
export function objectCode(object: unknown): string {
  const members = Object.entries(object ?? {}).flatMap(([key, value]) => {
    if (value === undefined) return []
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

const rotatingLine = (options: object): string => loggerLine(`file: rotating(${objectCode(options)})`, 'outputs')

/** The line for an option of pino, winston, bunyan or log4js, or for one that is often guessed. */
export function lineForOtherLogger(key: string, options: Record<string, unknown>): string | undefined {
  const value = options[key]
  const isOn = !!value
  const textOr = (example: string): string => show(typeof value === 'string' ? value : example)
  const given = options.file ?? options.filename
  const file = typeof given === 'string' ? given.replace('%DATE%', '%Y-%m-%d') : 'app.log'
  const size = options.maxSize ?? options.maxsize ?? options.maxLogSize ?? options.size
  const keep = options.maxFiles ?? options.backups ?? options.keep
  const mode = typeof options.mode === 'number' ? options.mode.toString(8) : undefined
  // winston and bunyan give each place its own level.
  const errors = [value].flat().some((place) => Object(place).level === 'error')
    ? ", outputs: [{ file: 'errors.log', level: 'error' }]"
    : ''
  const lines = {
    'console transports streams appenders': loggerLine(`file: [${show(file)}${isOn ? ", 'stdout'" : ''}]${errors}`),
    'filename destination dest path stream': loggerLine(
      `file: ${textOr((Object(value).fd ?? value) === 1 ? 'stdout' : 'stderr')}`,
    ),
    append: loggerLine(`file: ${show(file)}, writeMode: '${isOn ? 'a' : 'w'}'`),
    'timestamp timestamps time': loggerLine(`display: { time: ${isOn} }`),
    'src caller proc enablecallstack': loggerLine(`display: { proc: ${isOn} }`),
    'base defaultmeta': loggerLine(`fields: ${objectCode(value)}`),
    'label prefix msgprefix': loggerLine(`tag: ${textOr('job')}`),
    silent: loggerLine(`level: '${isOn ? 'off' : 'info'}'`),
    enabled: loggerLine(`level: '${isOn ? 'info' : 'off'}'`),
    'verbose debug': loggerLine(`level: '${isOn ? 'debug' : 'info'}'`),
    json: loggerLine(`format: '${isOn ? 'json' : 'text'}'`),
    colorize: loggerLine(`color: ${isOn}`),
    'pretty prettyprint transport': loggerLine('format: pretty', 'layouts'),
    'layout pattern': loggerLine(
      `format: pattern(${show(typeof value === 'string' && value.includes('%') ? value : '%d %p %m')})`,
      'layouts',
    ),
    [`maxsize maxlogsize size maxfiles backups keep datepattern frequency rotate every${mode ? ' mode' : ''}`]:
      rotatingLine({
        file,
        every: size ? undefined : 'day',
        size,
        keep,
        mode,
      }),
    'handleexceptions handlerejections': "import { captureProcess } from 'lslog/app'; captureProcess(log)",
  }
  return Object.entries(lines).find(([keys]) => keys.split(' ').includes(key.toLowerCase()))?.[1]
}
