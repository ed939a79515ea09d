// The fields of a context. They are kept in layers, so that what is added to one context shows in those inside it.
import { joinFields, plainFields, type Redaction, rulesBeyond } from '../core/internal.js'

/** Gives fields as entries are to show them. */
export type FieldFilter = (fields: object) => object

/** The fields that a context started with, or those that were added to it. */
interface Layer {
  /** As the program gave them. */
  given: object | undefined
  /** As entries show them. */
  shown: object | undefined
  /** Rules that hold for it whichever logger writes it. */
  readonly rules?: Redaction | undefined
  /** Counts its changes. */
  version: number
}

// A job may start each run inside the context of the last, for ever. So past this many layers, the inner half become one.
const MAX_LAYERS = 64

const layerOf = (given: object | undefined, shown = given): Layer => ({ given, shown, version: 0 })

const join = (outer: object | undefined, inner: object | undefined): object | undefined =>
  outer && inner ? joinFields(outer, inner) : (outer ?? inner)

function merge(layers: readonly Layer[], view: (layer: Layer) => object | undefined): object | undefined {
  let fields: object | undefined
  for (const layer of layers) fields = join(fields, view(layer))
  return fields
}

const asGiven = (layer: Layer): object | undefined => layer.given

/** The logger applies its own rules, so they are left out here: one that hashes a value must not run twice. */
function shownTo(loggersRules: Redaction | undefined, { shown, rules }: Layer): object | undefined {
  const missing = rules && rulesBeyond(rules, loggersRules)
  return shown && missing ? plainFields(shown, missing) : shown
}

/** The layers with one more. */
function withLayer(layers: readonly Layer[], added: Layer): Layer[] {
  if (layers.length < MAX_LAYERS) return [...layers, added]
  const inner = layers.slice(MAX_LAYERS / 2)
  const merged = layerOf(
    merge(inner, asGiven),
    merge(inner, (layer) => shownTo(undefined, layer)),
  )
  return [...layers.slice(0, MAX_LAYERS / 2), merged, added]
}

/** Its members are not `#private`, since another copy of lslog may use them. */
export class ContextFields {
  private merged: object | undefined = undefined
  private mergedVersion = -1
  private mergedFor: Redaction | undefined = undefined

  /** The layers run from the outermost context inwards. Additions go to `added`, which comes after them. */
  constructor(
    private readonly layers: readonly Layer[] = [],
    private readonly added = layerOf(undefined),
  ) {}

  /** The fields of a new context inside this one. */
  nest(fields: object | undefined): ContextFields {
    return new ContextFields(withLayer([...this.layers, this.added], layerOf(fields)))
  }

  /** These fields and more, for the same context: what is added to either shows in both. */
  extend(fields: object | undefined, filter?: FieldFilter, rules?: Redaction): ContextFields {
    if (fields === undefined) return this
    return new ContextFields(
      withLayer(this.layers, { given: fields, shown: filter?.(fields) ?? fields, rules, version: 0 }),
      this.added,
    )
  }

  add(fields: object, filter: FieldFilter | undefined): void {
    const shown = filter ? filter(fields) : fields
    this.added.given = join(this.added.given, fields)
    this.added.shown = join(this.added.shown, shown)
    this.added.version++
  }

  given(): object | undefined {
    return join(merge(this.layers, asGiven), this.added.given)
  }

  /** Asked at each log call, with the logger's rules. It is a new object after a change, and the same one until then. */
  shown(rules: Redaction | undefined): object | undefined {
    let version = this.added.version
    for (const layer of this.layers) version += layer.version
    if (version !== this.mergedVersion || rules !== this.mergedFor) {
      this.merged = join(
        merge(this.layers, (layer) => shownTo(rules, layer)),
        this.added.shown,
      )
      this.mergedVersion = version
      this.mergedFor = rules
    }
    return this.merged
  }
}
