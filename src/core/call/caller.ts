import { ifPossible } from '../base/if-possible.js'
import { builtin, path, process } from '../hosts/process.js'
import type { Caller } from './entry.js'

/** A function that the program called, or an error that it made. */
export type Boundary = ((...args: never[]) => unknown) | { readonly stack?: unknown }

/** Set to `true` on a format or an output whose entries need their call site. */
export const NEEDS_CALLER: unique symbol = Symbol.for('lslog.needsCaller.1')

/** Whether the `proc` tag, the format or one of the outputs shows where an entry was logged. */
export const needsCaller = (
  options: { display: { proc: boolean }; format: unknown },
  outputs: readonly object[],
): boolean => options.display.proc || [options.format, ...outputs].some((user) => NEEDS_CALLER in Object(user))

// Some frames are passed over: Node's own, and native ones such as `Array.forEach`.
const SPARE_FRAMES = 3
const FRAME = /^\s*at (?:async )?(?:(.*?) \((?=.*\)$))?(.+?):(\d+):\d+\)?$/

/**
 * The frames outside the call of `boundary`, less `depth` of the program's own. They are read from the text of a
 * stack, as that is where Node, test runners and TypeScript loaders apply their source maps.
 */
function framesOutside(boundary: Boundary, depth: number, wanted: number): string[] {
  const limit = Error.stackTraceLimit
  const holder = typeof boundary === 'function' ? {} : boundary
  try {
    Reflect.set(Error, 'stackTraceLimit', depth + wanted + SPARE_FRAMES)
    if (typeof boundary === 'function') Error.captureStackTrace(holder, boundary)
    const frames = String(holder.stack).split('\n').slice(1)
    const own = frames.filter((frame) => FRAME.test(frame) && !/[ (](node|ext):|\(native:/.test(frame))
    const first = own[depth]
    return first ? frames.slice(frames.indexOf(first)) : []
  } catch {
    // The entry matters more than its place.
    return []
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit)
  }
}

export function callerOutside(boundary: Boundary, depth: number): Caller | undefined {
  const [, name, location, line] = FRAME.exec(framesOutside(boundary, depth, 1)[0] ?? '') ?? []
  if (location === undefined) return undefined
  return { file: ifPossible(() => shortPath(location)) ?? location, line: Number(line), function: name }
}

export function stackOutside(boundary: Boundary, depth: number): string {
  return framesOutside(boundary, depth, Math.max(Error.stackTraceLimit || 0, 10)).join('\n')
}

/** It throws if the location is no path of this system, or if the working folder has been removed. */
function shortPath(location: string): string {
  const file = location.startsWith('file:') ? builtin('node:url').fileURLToPath(location) : location
  const folder = path.join(process.cwd(), path.sep)
  return file.startsWith(folder) ? file.slice(folder.length) : file
}
