import { STAND_INS } from './without-node.js'

/** False in a browser or a web worker. */
export const hasNode = typeof globalThis.process?.getBuiltinModule === 'function'

// The global is an accessor, which would be called for every entry.
export const host = (hasNode ? globalThis.process : STAND_INS.process) as NodeJS.Process
export const NodeBuffer = (hasNode ? globalThis.Buffer : STAND_INS.Buffer) as typeof Buffer

// Importing a built-in module from an ES module evaluates all its lazy exports, which costs milliseconds.
// getBuiltinModule does not, and needs no `require` when lslog is bundled as an ES module.
export const fs = host.getBuiltinModule('node:fs')
export const path = host.getBuiltinModule('node:path')

export const tty = () => host.getBuiltinModule('node:tty')
export const url = () => host.getBuiltinModule('node:url')
export const util = () => host.getBuiltinModule('node:util')
export const isMainThread = (): boolean => host.getBuiltinModule('node:worker_threads').isMainThread
