// Importing a built-in module from an ES module evaluates all its lazy exports, which costs milliseconds.
// getBuiltinModule does not, and needs no `require` when lslog is bundled as an ES module.
export const fs = process.getBuiltinModule('node:fs')
export const path = process.getBuiltinModule('node:path')
// The global is an accessor, which would be called for every entry.
export const host = process

export const url = () => process.getBuiltinModule('node:url')
export const util = () => process.getBuiltinModule('node:util')
export const isMainThread = (): boolean => process.getBuiltinModule('node:worker_threads').isMainThread
