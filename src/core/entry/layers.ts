// An entry's fields come in layers: a context's, the logger's, the call's. Of two with one key, the later one stays.
import { copyOf } from './kinds.js'

function has(layer: object, key: string): boolean {
  try {
    return key in layer && Object.prototype.propertyIsEnumerable.call(layer, key)
  } catch {
    // A proxy threw, which the walk will show.
    return false
  }
}

/** Whether a layer after that one has the key. */
export function isReplaced(key: string, layers: readonly object[], at: number): boolean {
  for (let later = at + 1; later < layers.length; later++) if (has(layers[later] as object, key)) return true
  return false
}

/** Adds a field that lslog names itself. One of the program's with that key gets a leading `_`, and is not lost. */
export function addOwnField(layers: object[], key: string, value: unknown, at = layers.length): void {
  makeWay(layers, key)
  layers.splice(at, 0, { [key]: value })
}

function makeWay(layers: object[], key: string): void {
  if (!isReplaced(key, layers, -1)) return
  makeWay(layers, `_${key}`)
  for (const [at, layer] of layers.entries()) {
    if (!has(layer, key)) continue
    const { [key]: value, ...others } = copyOf(layer)
    layers[at] = { ...others, [`_${key}`]: value }
  }
}
