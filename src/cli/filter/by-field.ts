import { invalidOption } from '../../core/internal.js'
import { restoreBigIntegers } from '../parse/json-values.js'
import type { LogRecord } from '../parse/record.js'
import type { Condition } from './condition.js'
import { FieldKey } from './field-key.js'
import { Operand, unquote } from './operand.js'
import { PresenceCheck } from './presence.js'

const EXPRESSION = /^("[^"]+"|[^=<>]+?)\s*(!==?|={1,3}|[<>]=?)\s*(.*)$/s
const ACCEPTED = `KEY=VALUE, or one of != < <= > >= in place of =, in quotes for the shell: 'status>=500'`
/** A value that was probably meant as a list, a second condition or an operator that there is not. */
const MORE_THAN_A_VALUE = /^[~<>]|\S,\S|\||\s[\w.]+\s*[!=<>]/
const MAX_EXAMPLE_LENGTH = 60

const ORDERS: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

/** `--where`. Throws if the text is no comparison. */
export function byField(text: string, ignoresCase: boolean): Condition {
  const readings = readingsOf(text, ignoresCase)
  const [first] = readings
  if (first === undefined) throw invalidOption('--where', text, ACCEPTED)
  const keys = readings.map(({ key }) => key)
  const presence = new PresenceCheck({
    kind: 'key',
    text: first.key.text,
    synonyms: first.key.synonyms,
    mayBeIn: (raw) => keys.some((key) => key.mayBeIn(raw)),
    isIn: (record) => keys.some((key) => key.isIn(record)),
    candidatesIn: (record) => first.key.candidatesIn(record),
  })

  return {
    test: (record) => readings.some((reading) => reading.test(record)),
    presenceChecks: [presence],
    fixedKey: first.wantsOneValue ? first.key.path : undefined,
    hint() {
      const reason = readings.some((reading) => reading.hasMatched) ? undefined : first.reasonForNoMatch()
      return reason && `-w '${text}' ${first.isNegated ? 'excluded' : 'matched'} nothing, as ${reason}`
    },
  }
}

/** A key or a value may itself hold spaces or an operator's signs, so the text is also split at its first `=` alone. */
function readingsOf(text: string, ignoresCase: boolean): Comparison[] {
  const readings: Comparison[] = []
  const [, key, operator = '', value = ''] = EXPRESSION.exec(text.trim()) ?? []
  const lacksValue = operator in ORDERS && value === ''
  if (key !== undefined && !lacksValue) readings.push(new Comparison(unquote(key), operator, value, ignoresCase))

  const equals = text.indexOf('=')
  const isTheSame = operator === '=' && text === `${key && unquote(key)}=${value}`
  if (equals > 0 && !isTheSame && !lacksValue) {
    readings.push(new Comparison(text.slice(0, equals), '=', text.slice(equals + 1), ignoresCase))
  }
  return readings
}

/** A key, an operator and a value. An entry that lacks the key fails it, whatever the operator. */
class Comparison {
  readonly key: FieldKey
  readonly isNegated: boolean
  readonly wantsOneValue: boolean
  /** Whether any value was equal, or on the wanted side. */
  hasMatched = false
  private readonly operand: Operand
  private readonly acceptsOrder: ((order: number) => boolean) | undefined
  private example: unknown
  private hasComparableValue = false

  constructor(key: string, operator: string, value: string, ignoresCase: boolean) {
    this.key = new FieldKey(key, ignoresCase)
    this.isNegated = operator.startsWith('!')
    this.wantsOneValue = operator.startsWith('=') && !value.includes('*')
    this.operand = new Operand(value, this.key.path, ignoresCase)
    this.acceptsOrder = ORDERS[operator]
  }

  test(record: LogRecord): boolean {
    const values = this.key.valuesIn(record)
    if (values.length === 0) return false
    this.example = values[0]
    this.hasComparableValue ||= values.some((value) => this.isComparable(value))

    const isMatch = values.some((value) => this.matches(value))
    this.hasMatched ||= isMatch
    return isMatch !== this.isNegated
  }

  /** `undefined` if the comparison made sense for the values that it met. */
  reasonForNoMatch(): string | undefined {
    const { key, operand, example } = this
    if (example === undefined) return undefined
    if (MORE_THAN_A_VALUE.test(operand.text)) return `'${operand.text}' is read as one value`
    if (this.hasComparableValue) return undefined
    const shown = restoreBigIntegers(JSON.stringify(example)).slice(0, MAX_EXAMPLE_LENGTH)
    return `'${key.text}' has values of another type, such as ${shown}`
  }

  private matches(value: unknown): boolean {
    if (this.acceptsOrder === undefined) return this.operand.equals(value)
    const order = this.operand.compare(value)
    return order !== undefined && this.acceptsOrder(order)
  }

  private isComparable(value: unknown): boolean {
    return this.acceptsOrder ? this.operand.compare(value) !== undefined : this.operand.hasTypeOf(value)
  }
}
