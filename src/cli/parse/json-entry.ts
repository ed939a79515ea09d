import type { ErrorData } from '../../core/index.js'
import { escapeJson, setProperty } from '../../core/internal.js'
import { isLslogTable, WINSTON_CRASH_KEYS } from './json-dialect.js'
import { errorOfObject, errorOfStack } from './json-error.js'
import { JsonHeader } from './json-header.js'
import type { JsonObject, KeyTable } from './json-keys.js'
import { restoreBigIntegers, withBigIntegers } from './json-values.js'
import type { Content } from './record.js'
import { asJson, asText } from './render.js'

/** The parsed JSON of an entry, with the keys of the logger that wrote it. */
export class JsonEntry {
  private parsedHeader: JsonHeader | undefined
  private parsedContent: Content | undefined

  /** `overwritten` has the members that a later one with the same key has replaced in `data`. */
  constructor(
    private readonly line: string,
    private readonly data: JsonObject,
    private readonly keys: KeyTable,
    private readonly overwritten: JsonObject | undefined,
  ) {}

  header(): JsonHeader {
    if (this.parsedHeader) return this.parsedHeader
    const data = this.overwritten ? { ...this.data, ...this.overwritten } : this.data
    this.parsedHeader = new JsonHeader(data, this.keys)
    return this.parsedHeader
  }

  content(): Content {
    this.parsedContent ??= this.readContent()
    return this.parsedContent
  }

  private readContent(): Content {
    const data = withBigIntegers(this.data, this.line) as JsonObject
    const { usedKeys } = this.header()
    const messageKey = this.keys.message.find((key) => data[key] !== undefined)
    const message = messageKey === undefined ? '' : data[messageKey]
    const [errorKey, error] = findError(data, this.keys)
    const fields: JsonObject = {}
    for (const key in data) {
      const isInHeader = usedKeys.includes(key) && this.overwritten?.[key] === undefined
      if (!isInHeader && key !== messageKey && key !== errorKey) setProperty(fields, key, data[key])
    }
    const text = typeof message === 'string' ? message : JSON.stringify(message)
    const own = this.keys === WINSTON_CRASH_KEYS ? withoutStack(text, data.stack) : text
    return { message: restoreBigIntegers(own), fields, error }
  }

  members(): JsonObject[] {
    const data = withBigIntegers(this.data, this.line) as JsonObject
    return this.overwritten ? [this.overwritten, data] : [data]
  }

  text(color: boolean): string {
    return asText(this.header(), this.content(), color)
  }

  json(): string {
    const isAlreadyOurs = isLslogTable(this.keys) && !this.overwritten && !this.line.includes('\t')
    return isAlreadyOurs ? escapeJson(this.line) : asJson(this.header(), this.content())
  }
}

function withoutStack(message: string, stack: unknown): string {
  return typeof stack === 'string' && message.endsWith(`\n${stack}`) ? message.slice(0, -stack.length - 1) : message
}

function findError(data: JsonObject, keys: KeyTable): [key?: string, error?: ErrorData] {
  for (const key of keys.error) {
    const error = errorOfObject(data[key])
    if (error) return [key, error]
  }
  for (const key of keys.stack) {
    const error = data[key] === undefined ? undefined : errorOfStack(data[key], data.error)
    if (error) return [key, error]
  }
  return []
}
