// One call of a traced function, and the entries that it logs.
import type { Logger } from '../../core/index.js'
import {
  filter,
  HIDDEN,
  isError,
  isObject,
  type Listener,
  type LoggedEntry,
  shared,
  stateOf,
  withCaller,
} from '../../core/internal.js'
import { callIds } from '../../shared/call-id.js'
import { mergeFields } from '../../shared/merge-fields.js'
import { AppContext, runIn } from '../app-context.js'
import type { ContextFields } from '../context-fields.js'

export interface TracedFunction {
  readonly log: Logger
  /** The function's own name, which its logger adds. It is empty for an anonymous one. */
  readonly childName: string
  /** Its name in a path. */
  readonly name: string
}

/** Where something was first thrown. It is handed up from call to call, with what was thrown. */
interface Origin {
  /** The names of the calls that it has left, from the innermost outwards. */
  readonly names: readonly string[]
  readonly fields: ContextFields
}

/** The fields that lslog names itself in a call's own entries. */
type OwnFields = Partial<Record<'parent' | 'ms' | 'in' | 'more', string | number | undefined>>

/** Of a longer path, the two ends are shown. */
const MAX_NAMES = 40
const GAP = '…'
/** The set of levels that has only `debug`. */
const DEBUG_ONLY = 1 << 7

const ids = shared('call ids', () => ({ next: undefined as (() => string) | undefined }))

/** Its members are not `#private`, since a call that another copy of lslog traces may be its parent. */
export class Call implements Listener {
  readonly context: AppContext
  /** It is forgotten at the end, or calls that start each other for ever would all stay alive. */
  parent: Call | undefined
  isOpen = true
  /** What stands behind its logger. That is enough to tell that its entries are hidden, as they mostly are. */
  private readonly filtered: ReturnType<typeof stateOf>
  private log: Logger | undefined = undefined
  private readonly startedAt = performance.now()
  private knownId: string | undefined = undefined
  /** Those of the entry that it is logging now. */
  private ownFields: OwnFields | undefined = undefined
  /** What the calls inside it have thrown. Of the values that are no objects, only the last is known. */
  private thrownObjects: WeakMap<object, Origin> | undefined = undefined
  private thrownValue: readonly [thrown: unknown, origin: Origin] | undefined = undefined

  constructor(
    private readonly traced: TracedFunction,
    outer: AppContext,
    fields: ContextFields,
  ) {
    this.filtered = stateOf(traced.log).clone(traced.childName)
    this.parent = outer.call as Call | undefined
    this.context = new AppContext(outer, { call: this }, fields)
  }

  /** It is made when an entry first needs it. */
  get id(): string {
    ids.next ??= callIds()
    this.knownId ??= ids.next()
    return this.knownId
  }

  levelsFor(): number {
    return 0
  }

  /** Gives an entry that is made during the call the field `call`. */
  take({ entry, logger }: LoggedEntry): void {
    const own = this.log && logger === stateOf(this.log) ? this.ownFields : undefined
    const parent = own && 'parent' in own && { parent: this.parent?.id }
    entry.fields = mergeFields({ call: this.id, ...own, ...parent }, entry.fields, Object.keys(own ?? {}))
  }

  /** `place` is the function whose caller the entry names. */
  start(place: () => unknown): void {
    if (this.isDebugHidden()) return
    const logStart = (): void => this.write('debug', { parent: undefined }, ['start'])
    if (!withCaller(place, logStart)) logStart()
  }

  done(): void {
    if (!this.isDebugHidden()) this.write('debug', { ms: this.ms() }, ['done'])
    this.end()
  }

  failed(thrown: unknown): void {
    const inner = this.originOf(thrown)
    const origin = {
      names: shortened([...(inner?.names ?? []), this.traced.name]),
      fields: inner?.fields ?? this.context.layered,
    }
    // What is no error is a field, where it can neither pass for the message nor for fields of its own.
    const error = isError(thrown) ? thrown : { err: thrown }
    const { parent } = this
    if (parent?.isOpen) {
      parent.noteThrown(thrown, origin)
      this.write('debug', { ms: this.ms() }, inner ? ['failed'] : ['failed', error])
    } else {
      const own = { ms: this.ms(), in: origin.names.toReversed().join(' > ') }
      this.write('error', own, ['failed', error], new AppContext(this.context, {}, origin.fields))
    }
    this.end()
  }

  /** `more` counts the open calls that are not reported. */
  neverFinished(more: number): void {
    const names: string[] = []
    for (let call: Call | undefined = this; call?.isOpen; call = call.parent) names.push(call.traced.name)
    const own = { ms: this.ms(), in: shortened(names).toReversed().join(' > '), more: more || undefined }
    this.write('warning', own, ['never finished'])
  }

  /** It is asked in the caller's context, which shows and keeps the same levels as the call's own. */
  private isDebugHidden(): boolean {
    const settings = this.filtered.settings()
    return filter(this.filtered, settings, DEBUG_ONLY, settings.idBits) === HIDDEN
  }

  private write(level: 'debug' | 'warning' | 'error', own: OwnFields, args: unknown[], context = this.context): void {
    this.ownFields = own
    try {
      const log = this.log ?? this.traced.log.child(this.traced.childName)
      this.log = log
      runIn(context, () => log[level](...args))
    } catch {
      // The stack has run out, or a subclass throws. Neither may change what the call gives.
    }
    this.ownFields = undefined
  }

  private ms(): number {
    return Math.round((performance.now() - this.startedAt) * 10) / 10
  }

  private end(): void {
    this.isOpen = false
    this.parent = this.thrownObjects = this.thrownValue = undefined
  }

  private noteThrown(thrown: unknown, origin: Origin): void {
    if (isObject(thrown)) this.thrownObjects = (this.thrownObjects ?? new WeakMap()).set(thrown, origin)
    else this.thrownValue = [thrown, origin]
  }

  private originOf(thrown: unknown): Origin | undefined {
    if (isObject(thrown)) return this.thrownObjects?.get(thrown)
    return this.thrownValue && Object.is(this.thrownValue[0], thrown) ? this.thrownValue[1] : undefined
  }
}

const shortened = (names: string[]): string[] =>
  names.length > MAX_NAMES + 1 ? [...names.slice(0, MAX_NAMES / 2), GAP, ...names.slice(-MAX_NAMES / 2)] : names
