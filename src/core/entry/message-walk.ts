import { util } from '../base/runtime.js'
import { className, hasOwnView, hasToJson, INSPECT, isPlainObject, kindOf, read } from './kinds.js'
import { ONE_LINE } from './own-view.js'
import { Walk } from './walk.js'

/** Text that `inspect` shows without quotes. */
export class Mark {
  constructor(readonly text: string) {}

  [INSPECT](): string {
    return this.text
  }
}

const namesakes = new WeakMap<object, object>()

/** The walk for an object in a message. Its copy keeps what `console.log` shows and JSON cannot hold. */
export class MessageWalk extends Walk {
  protected override value(value: unknown, key: string | undefined): unknown {
    const data = super.value(value, key)
    return typeof value !== 'string' && (typeof data === 'string' || data === undefined) ? new Mark(`${data}`) : data
  }

  protected override special(object: object, key: string | undefined): unknown {
    if (hasToJson(object) || hasOwnView(object)) return super.special(object, key)
    // A new view has none of the properties that may have been put on the old.
    if (util().types.isTypedArray(object)) return this.room.string(util().inspect(object.subarray(), ONE_LINE))
    if (kindOf(object) === 'Set') return new Set(this.list([...(object as Set<unknown>)], key))
    if (kindOf(object) !== 'Map') return super.special(object, key)
    const copy = new Map()
    for (const [name, value] of object as Map<unknown, unknown>) {
      if (this.isFull()) break
      copy.set(this.value(name, undefined), this.member(typeof name === 'string' ? name : '', value))
    }
    return copy
  }

  protected override members(object: object): Record<string, unknown> {
    const copy = super.members(object)
    for (const symbol of Object.getOwnPropertySymbols(object)) {
      if (this.isFull() || !Object.prototype.propertyIsEnumerable.call(object, symbol)) continue
      const { description = '' } = symbol
      Reflect.set(copy, Symbol(description), this.member(description, read(object, symbol)))
    }
    return isPlainObject(object) ? copy : Object.setPrototypeOf(copy, namesakeOf(object))
  }

  protected override isOpaque(object: object): boolean {
    return super.isOpaque(object) && (kindOf(object) !== 'Object' || Object.getOwnPropertySymbols(object).length === 0)
  }
}

/** The prototype of a class that has the name of the instance's, and nothing else. */
function namesakeOf(instance: object): object {
  const original = Object.getPrototypeOf(instance)
  const namesake =
    namesakes.get(original) ?? Object.defineProperty(class {}, 'name', { value: className(instance) }).prototype
  namesakes.set(original, namesake)
  return namesake
}
