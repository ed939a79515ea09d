// Clients, pools and connections reach all of a program, passwords included, and say little about an entry.

import type { SizeBudget } from './budget.js'
import { hasMethod, isInstance } from './kinds.js'
import { itemsOf, type Member, search } from './search.js'

const MAX_CLIENT_BYTES = 2048
const BYTES_PER_VALUE = 8
const STEPS_PER_LIST = 16
const MAX_VALUES_SEARCHED = 256

/** Whether an instance does things rather than holds data, and is large: it emits events or holds a function. */
export function isLargeClient(instance: object, budget: SizeBudget): boolean {
  /** It runs no getter. */
  const membersOf = (object: object): Iterable<Member> => {
    if (ArrayBuffer.isView(object)) return []
    const items = itemsOf(object)
    const keys = items ? [] : Object.keys(object)
    budget.addSteps(items ? STEPS_PER_LIST : keys.length + 1)
    return items ?? keys.map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value])
  }
  // The functions of an instance inside it do not count: an order is data, even if it refers to a client.
  const ownMembers = (object: object) => (object === instance || !isInstance(object) ? membersOf(object) : [])
  const holdsFunction = (): boolean =>
    search(instance, ownMembers, (_key, value) => typeof value === 'function', MAX_VALUES_SEARCHED) === true
  let bytes = 0
  const passesLimit = (key: string, value: unknown): boolean => {
    bytes += BYTES_PER_VALUE + key.length + (typeof value === 'string' ? value.length : 0)
    return bytes > MAX_CLIENT_BYTES
  }
  const isEmitter = hasMethod(instance, 'on') && hasMethod(instance, 'emit')
  return (isEmitter || holdsFunction()) && search(instance, membersOf, passesLimit, MAX_VALUES_SEARCHED) !== false
}
