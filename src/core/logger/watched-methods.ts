// Some methods must act when they are read or assigned. Accessors could do that, but spies refuse an accessor, and
// automocks leave it out. So they are plain methods on one more prototype, and a proxy of that sees reads and writes.
import { STATE } from '../base/shared.js'
import { show } from '../messages/set-up.js'
import { warnIfInvalid, warnOnce } from '../messages/warn.js'
import { OTHER_METHODS } from './methods.js'
import { SETTING_METHODS } from './setting-methods.js'
import type { LoggerState } from './state.js'
import { defineMethod } from './subclass.js'

type Owner = Record<PropertyKey, unknown> & { readonly [STATE]?: LoggerState }
type AnyMethod = (...args: unknown[]) => unknown

/** Puts the settings' methods, and the rarer logging methods, behind the prototype of `Logger`. */
export function watchMethods(prototype: object): void {
  const methods = {} as Record<PropertyKey, AnyMethod>
  for (const [name, method] of Object.entries({ ...SETTING_METHODS, ...OTHER_METHODS }))
    defineMethod(methods, name, method)
  // With this in front of it, making a logger does not reach the proxy.
  defineMethod(prototype, STATE, undefined)

  const get = (_: unknown, name: PropertyKey, logger: Owner): unknown => {
    const method = Reflect.get(methods, name, logger) as AnyMethod
    const worksDetached = name === 'level' || Object.hasOwn(OTHER_METHODS, name)
    // A spy may read it without a logger, and `super` with one that has its own.
    if (!worksDetached || !logger[STATE] || Object.hasOwn(logger, name)) return method
    const bound = method.bind(logger)
    // A child binds the rarer methods only when they are first used, which keeps it cheap. An own `level` would hide the setter.
    if (name !== 'level') defineMethod(logger, name, bound)
    return bound
  }

  const set = (_: unknown, name: string, value: unknown, logger: Owner): boolean => {
    // A function takes the method's place, as a spy does.
    if (Object.hasOwn(SETTING_METHODS, name) && typeof value !== 'function' && logger[STATE]) {
      const assign = (): unknown => methods[name]?.call(logger, value)
      // A subclass may have a field of one of the other names.
      const isPlainLogger = logger.constructor === prototype.constructor
      if (name === 'level') assign()
      else if (isPlainLogger) warnIfInvalid(assign)
      else warnOnce(`in a subclass, assigning to ${name} sets nothing; write: this.${name}(${show(value)})`, name)
      if (name === 'level' || isPlainLogger) return true
    }
    return Reflect.set(methods, name, value, logger)
  }

  Object.setPrototypeOf(prototype, new Proxy(methods, { get, set }))
}
