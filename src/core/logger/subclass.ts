// What it takes for `class AppLog extends Logger` to work. A plain logger needs none of it.
import { STATE } from '../base/shared.js'
import { LEVEL_NAMES } from '../filter/levels.js'
import { OTHER_METHODS } from './methods.js'
import type { LoggerState } from './state.js'

type Instance = { [STATE]: LoggerState }
type AnyFunction = (...args: unknown[]) => unknown

const BOUND_METHODS: readonly PropertyKey[] = [...LEVEL_NAMES.flat(), ...Object.keys(OTHER_METHODS)]
/** A private member: as it is written, in the helpers of esbuild, TypeScript, Babel and swc, or kept in a `WeakMap`. */
const USES_PRIVATE = /\.#|__private(Get|Set|Method|Wrapper|In)\d*\b|_class_?[pP]rivate|_assertClassBrand|\.get\(this\)/

/** Sets a property that a test may replace, without running a setter. A frozen object stays as it is. */
export function defineMethod(owner: object, name: PropertyKey, value: unknown): void {
  Reflect.defineProperty(owner, name, { value, writable: true, configurable: true })
}

/** Binds the logging methods of the logger's own class, which may override those of `Logger`. */
export function bindMethods(logger: object): void {
  for (const name of BOUND_METHODS) {
    const method = Reflect.get(Object.getPrototypeOf(logger), name)
    if (typeof method === 'function') defineMethod(logger, name, method.bind(logger))
  }
}

/**
 * Gives a clone its parent's instance fields. The subclass's constructor is not run again: its arguments are unknown,
 * and it may have side effects. So an arrow function or a method with private members works only on the parent, and is
 * run there with the clone's state.
 */
export function copyInstance(parent: Instance, clone: Instance, base: object): Instance {
  bindMethods(clone)
  const onParent = (method: AnyFunction): AnyFunction => {
    return (...args) => {
      const state = parent[STATE]
      Reflect.set(parent, STATE, clone[STATE])
      try {
        const result = method.apply(parent, args)
        return result === parent ? clone : result
      } finally {
        Reflect.set(parent, STATE, state)
      }
    }
  }
  const seen = new Set<PropertyKey>([STATE, 'constructor'])
  for (let holder = parent; holder && holder !== base; holder = Object.getPrototypeOf(holder)) {
    const isField = holder === parent
    for (const key of Reflect.ownKeys(holder)) {
      const property = Object.getOwnPropertyDescriptor(holder, key) as Record<string, unknown>
      // The clone has bound its own logging methods, and a test's spy on the parent's is not for the clone.
      if (seen.has(key) || (isField && BOUND_METHODS.includes(key) && !isOverride(property.value))) continue
      seen.add(key)
      const needsParent = (part: string): boolean =>
        typeof property[part] === 'function' &&
        (isField ? isTiedToInstance : usesPrivate)(property[part] as AnyFunction)
      const parts = ['value', 'get', 'set'].filter(needsParent)
      for (const part of parts) property[part] = onParent(property[part] as AnyFunction)
      if (isField || parts.length > 0) Reflect.defineProperty(clone, key, property)
    }
  }
  return clone
}

const usesPrivate = (method: AnyFunction): boolean => USES_PRIVATE.test(`${method}`)
/** An arrow function or a bound one has its `this` built in. */
const isTiedToInstance = (field: AnyFunction): boolean => !field.prototype
/** An arrow function that overrides a method uses its logger. A stub does not. */
const isOverride = (value: unknown): boolean =>
  typeof value === 'function' && isTiedToInstance(value as AnyFunction) && /this|super|\bapply\(/i.test(`${value}`)
