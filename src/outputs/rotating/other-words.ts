// The options of winston-daily-rotate-file, pino-roll, bunyan and log4js, in lslog's words.
import { objectCode } from '../../core/internal.js'

type Options = Record<string, unknown>

const period = (value: unknown): Options => ({ every: /h/i.test(`${value}`) ? 'hour' : 'day' })

/** By the names that others have for an option, what it is here. */
const TRANSLATIONS: Record<string, (value: unknown) => Options> = {
  'filename path dest destination': (file) => ({
    file: typeof file === 'string' ? file.replace('%DATE%', '%Y-%m-%d') : file,
  }),
  'maxsize maxlogsize': (size) => ({ size }),
  'maxfiles backups numbackups count maxage retention': (keep) => ({ keep }),
  'days maxdays keepdays daystokeep': (days) => ({ keep: `${days}d` }),
  'datepattern pattern frequency interval period': period,
  'zippedarchive compress': (gzip) => ({ gzip: Boolean(gzip) }),
}

const translationOf = (key: string) =>
  Object.entries(TRANSLATIONS).find(([names]) => names.split(' ').includes(key.toLowerCase()))?.[1]

/** If the key is one of those, the whole call with every such option translated. */
export function lineForOtherWords(key: string, options: object): string | undefined {
  if (!translationOf(key)) return undefined
  const parts = Object.entries(options).map(([name, value]) => translationOf(name)?.(value) ?? { [name]: value })
  const translated: Options = Object.assign({}, ...parts)
  if (translated.size === undefined && !`${translated.file}`.includes('%')) translated.every ??= 'day'
  return `rotating(${objectCode(translated)})`
}
