import type { Logger } from '../../core/index.js'
import { copyFields, fieldsFrom, invalidOption, nameOf, stateOf } from '../../core/internal.js'
import { contextStorage, entered, OUTSIDE } from '../app-context.js'
import { isPlainPromise } from '../plain-promise.js'
import { Call } from './call.js'
import { closeCall, openCall } from './open-calls.js'

/**
 * The same function, whose calls log their start, their end and their failure. Every entry that is made during a call has
 * the field `call`, and those that `fields` makes of the call's arguments. `lslog --tree` shows the calls as a tree.
 */
export function traced<Fn extends (...args: never[]) => unknown>(
  log: Logger,
  fn: Fn,
  fields?: (...args: Parameters<Fn>) => object | undefined,
): Fn {
  const state = stateOf(log)
  if (typeof fn !== 'function') throw invalidOption('function', fn, 'the function to trace')
  if (fields !== undefined && typeof fields !== 'function')
    throw invalidOption('fields', fields, 'a function of the arguments; write: (file) => ({ file })')
  const childName = nameOf(fn)
  const about = { log, childName, name: childName || state.name.replace(/.*\./s, '') || 'anonymous' }

  function apply(target: Fn, self: unknown, args: unknown[]): unknown {
    const outer = entered() ?? OUTSIDE
    const given = fields && copyFields(fieldsFrom(() => Reflect.apply(fields, self, args)))
    const call = new Call(about, outer, outer.layered.extend(given, outer.filter, state.settings().given.redact))
    call.start(apply as () => unknown)
    let result: unknown
    try {
      // With no function in between, it adds only two frames to an error's stack, which by default holds ten.
      result = contextStorage().run(call.context, Reflect.apply, target, self, args)
    } catch (thrown) {
      call.failed(thrown)
      throw thrown
    }
    if (isPlainPromise(result)) return endWith(result, call)
    call.done()
    return result
  }
  // A proxy has the function's name, its length and its other properties.
  return new Proxy(fn, { apply })
}

/** The caller gets a new promise, so that a rejection which nobody handles is still unhandled. */
function endWith(promise: Promise<unknown>, call: Call): Promise<unknown> {
  const isKept = openCall(call)
  return promise.then(
    (value) => {
      closeCall(call, isKept)
      call.done()
      return value
    },
    (thrown) => {
      closeCall(call, isKept)
      call.failed(thrown)
      throw thrown
    },
  )
}
