// The fields of a context. They are kept in layers, so that what is added to one context shows in those inside it.
import { joinFields } from '../core/internal.js'

/** Gives fields as entries are to show them. */
export type FieldFilter = (fields: object) => object

/** The fields that a context started with, or those that were added to it. */
interface Layer {
  /** As the program gave them. */
  given: object | undefined
  /** As entries show them. */
  shown: object | undefined
  /** Counts its changes. */
  version: number
}

// A job may start each run inside the context of the last, for ever. So past this many layers, the inner half become one.
const MAX_LAYERS = 64

const layerOf = (given: object | undefined, shown = given): Layer => ({ given, shown, version: 0 })

const join = (outer: object | undefined, inner: object | undefined): object | undefined =>
  outer && inner ? joinFields(outer, inner) : (outer ?? inner)

function merge(layers: readonly Layer[], view: 'given' | 'shown'): object | undefined {
  let fields: object | undefined
  for (const layer of layers) fields = join(fields, layer[view])
  return fields
}

/** Its members are not `#private`, since another copy of lslog may use them. */
export class ContextFields {
  private merged: object | undefined = undefined
  private mergedVersion = -1

  /** The layers run from the outermost context inwards. Additions go to `added`, which comes after them. */
  constructor(
    private readonly layers: readonly Layer[] = [],
    private readonly added = layerOf(undefined),
  ) {}

  /** The fields of a new context inside this one. */
  nest(fields: object | undefined): ContextFields {
    const layers = [...this.layers, this.added]
    if (layers.length >= MAX_LAYERS) {
      const inner = layers.splice(MAX_LAYERS / 2)
      layers.push(layerOf(merge(inner, 'given'), merge(inner, 'shown')))
    }
    layers.push(layerOf(fields))
    return new ContextFields(layers)
  }

  /** These fields and more, for the same context: what is added to either shows in both. */
  extend(fields: object | undefined): ContextFields {
    return fields ? new ContextFields([...this.layers, layerOf(fields)], this.added) : this
  }

  add(fields: object, filter: FieldFilter | undefined): void {
    const shown = filter ? filter(fields) : fields
    this.added.given = join(this.added.given, fields)
    this.added.shown = join(this.added.shown, shown)
    this.added.version++
  }

  given(): object | undefined {
    return join(merge(this.layers, 'given'), this.added.given)
  }

  /** Asked at each log call. It is a new object after a change, and the same one until then. */
  shown(): object | undefined {
    let version = this.added.version
    for (const layer of this.layers) version += layer.version
    if (version !== this.mergedVersion) {
      this.merged = join(merge(this.layers, 'shown'), this.added.shown)
      this.mergedVersion = version
    }
    return this.merged
  }
}
