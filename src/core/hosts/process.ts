// All that lslog takes from the program's runtime. Any of it may be missing, replaced or refused: a browser has no
// `process`, an edge runtime has one whose functions throw, and a permission model denies what it was not told to allow.
import { ifPossible } from '../base/if-possible.js'
import { onlyImitatesNode } from './quirks/workerd.js'

// An import of a built-in module would cost milliseconds at start-up, and would stop a browser's bundler.
export const builtin = ((name: string) =>
  ifPossible(() => globalThis.process.getBuiltinModule(name))) as NodeJS.Process['getBuiltinModule']

// These are `undefined` without Node, where nothing that needs a file is reached.
export const fs = builtin('node:fs')
export const path = builtin('node:path')
export const NodeBuffer = builtin('node:buffer')?.Buffer

/** Whether there are real descriptors to write to. It is false in a browser and in an edge runtime. */
export const hasNode =
  ifPossible(() => typeof fs.writeSync === 'function' && globalThis.process.pid > 0 && !onlyImitatesNode()) === true

const withoutNode = {
  pid: 0,
  env: new Proxy(globalThis, {
    get: (globals, name: string) => globals.process?.env?.[name] ?? Reflect.get(globals, name)?.toString(),
  }),
  exit() {
    throw new Error('lslog: die() was called')
  },
}

/** `process`, or a stand-in whose variables may also be globals. */
export const process = (hasNode ? globalThis.process : withoutNode) as NodeJS.Process

/** One environment variable. A host may refuse it and allow others. */
export const variable = (name: string): string | undefined => ifPossible(() => process.env[name])

type Util = typeof import('node:util')

let loadedUtil: Util | undefined

/** `node:util`, loaded when it is first needed. Without it, a value is inspected as JSON. */
export function util(): Util {
  loadedUtil ??= builtin('node:util') ?? ({ inspect: inspectAsJson, TextDecoder } as Util)
  return loadedUtil
}

const inspectAsJson = (value: unknown): string =>
  ifPossible(() => JSON.stringify(value) ?? String(value)) ?? typeof value

/** `util.inspect`'s usual options. Each is spelt out, since a program may have changed `inspect.defaultOptions`. */
export const INSPECT_OPTIONS = {
  showHidden: false,
  showProxy: false,
  getters: false,
  customInspect: true,
  colors: false,
  sorted: false,
  numericSeparator: false,
  depth: 2,
  maxArrayLength: 100,
  maxStringLength: 10_000,
  compact: true,
  breakLength: Infinity,
}
