// What the key of a `--where` refers to in a record.

import { LABELS } from '../../core/internal.js'
import { isJsonObject, type JsonObject, USUAL_KEYS, valueAt } from '../parse/json-keys.js'
import type { LogRecord } from '../parse/record.js'
import { tagsOf } from './by-name.js'
import { foldCase, valuesAtAnyCase } from './letter-case.js'
import { longestWord, type Wanted } from './presence.js'

/** The parts of an entry, under the keys that `--json` gives them. These keys work on a log in any format. */
const STANDARD_PARTS = new Map<string, (record: LogRecord) => unknown[]>([
  ['time', ({ time }) => (time === undefined ? [] : [new Date(time).toISOString()])],
  ['level', ({ level }) => [LABELS[level ?? -1]]],
  ['label', ({ label }) => [label]],
  ['logger', ({ name }) => [name]],
  ['tag', tagsOf],
  ['pid', ({ pid }) => [pid]],
  ['caller', ({ caller }) => [caller && `${caller.file}|${caller.line}`]],
  ['msg', (record) => [record.content().message]],
  ['err', (record) => [record.content().error]],
])

/** Text shows these in an error's own way, and its other properties as `key=value`. */
const ERROR_PARTS = ['name', 'class', 'message', 'stack', 'cause']
/** Text shows these fields as a block under the message, without their key. */
const BLOCK_FIELDS = ['objects', 'stack']
const MAX_SUGGESTED_DEPTH = 4
const MAX_SUGGESTED_MEMBERS = 200

/** A key, or a path such as `user.id`. A record may have several values for it, as pino's `50` and our `error`. */
export class FieldKey implements Wanted {
  readonly kind = 'key'
  readonly synonyms: readonly string[]
  /** The key as it is looked up: in lower case, if case is ignored. */
  readonly path: string
  /** In JSON, a field whose key is taken by a part of the entry stands under `_key`. */
  private readonly renamed: string
  private readonly firstStep: string
  /** A word that a line must hold to have the key. Empty if the key is one that lines need not spell out. */
  private readonly word: string

  constructor(
    readonly text: string,
    private readonly ignoresCase: boolean,
  ) {
    this.path = ignoresCase ? foldCase(text) : text
    const steps = this.path.split('.')
    const firstStep = steps[0] as string
    const lastStep = steps.at(-1) as string
    const isStandard = STANDARD_PARTS.has(firstStep) && (steps.length === 1 || ERROR_PARTS.includes(lastStep))
    const spelledOut = firstStep === 'err' ? (steps[1] ?? '') : firstStep
    this.firstStep = firstStep
    this.renamed = `_${this.path}`
    this.word = isStandard || BLOCK_FIELDS.includes(firstStep) ? '' : longestWord(spelledOut)
    this.synonyms = synonymsOf(this.path)
  }

  mayBeIn(raw: string): boolean {
    return (this.ignoresCase ? raw.toLowerCase() : raw).includes(this.word)
  }

  isIn(record: LogRecord): boolean {
    return this.valuesIn(record).length > 0
  }

  valuesIn(record: LogRecord): unknown[] {
    if (!this.mayBeIn(record.raw)) return []
    const { path, firstStep } = this
    const values: unknown[] = []
    for (const members of record.members()) {
      this.collect(values, members, path)
      this.collect(values, members, this.renamed)
    }
    for (const part of STANDARD_PARTS.get(firstStep)?.(record) ?? []) this.collect(values, { [firstStep]: part }, path)
    if (values.length === 0 && !ERROR_PARTS.includes(firstStep)) this.collect(values, record.content().error, path)
    return values
  }

  *candidatesIn(record: LogRecord): Generator<string> {
    for (const members of record.members()) yield* pathsIn(members, '', 1)
    for (const [key, valuesOf] of STANDARD_PARTS) yield* pathsIn({ [key]: valuesOf(record)[0] }, '', 1)
  }

  private collect(values: unknown[], holder: unknown, path: string): void {
    if (this.ignoresCase) {
      values.push(...valuesAtAnyCase(holder, path).filter((value) => value !== undefined))
      return
    }
    const value = valueAt(holder, path)
    if (value !== undefined) values.push(value)
  }
}

function* pathsIn(object: JsonObject, prefix: string, depth: number): Generator<string> {
  for (const [key, value] of Object.entries(object).slice(0, MAX_SUGGESTED_MEMBERS)) {
    if (value === undefined) continue
    yield prefix + key
    if (isJsonObject(value) && depth < MAX_SUGGESTED_DEPTH) yield* pathsIn(value, `${prefix}${key}.`, depth + 1)
  }
}

/** What other loggers call the same thing: `logger` for `name`, or `err.name` for `error.type`. */
function synonymsOf(key: string): readonly string[] {
  const errorPath = key.replace(/^error\./, 'err.').replace(/^err\.type$/, 'err.name')
  return Object.values(USUAL_KEYS).find((keys) => keys.includes(key)) ?? [errorPath]
}
