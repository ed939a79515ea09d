// What stands in for the few parts of Node that an entry needs on its way to a browser's console.

const variable = (name: string): string | undefined => Reflect.get(globalThis, name)?.toString()

function inspect(value: unknown): string {
  try {
    return JSON.stringify(value) ?? String(value)
  } catch {
    // It is circular, or holds a bigint.
    return Object.prototype.toString.call(value)
  }
}

const isNativeError = (value: unknown): boolean => Object.prototype.toString.call(value) === '[object Error]'
const util = { inspect, types: { isNativeError } }

export const STAND_INS: { process: object; Buffer: object } = {
  process: {
    env: {
      get LS_LEVEL() {
        return variable('LS_LEVEL')
      },
      get LS_MASK() {
        return variable('LS_MASK')
      },
    },
    pid: 0,
    getBuiltinModule: (name: string) => (name === 'node:util' ? util : undefined),
    exit() {
      throw new Error('lslog: die() was called')
    },
  },
  Buffer: { isBuffer: () => false, byteLength: (text: string) => new Blob([text]).size },
}

const METHODS = ['error', 'error', 'error', 'error', 'warn', 'log', 'info', 'debug'] as const

/** Stands in for stdout and stderr. lslog's own warnings have no level. */
export const consoleSink = {
  name: 'the console',
  batchSize: 0,
  wantsColor: (): boolean => false,
  write(text: string, _mode?: unknown, _time?: number, _fail?: unknown, level = 4): void {
    const line = text.replace(/\r?\n$/, '')
    // A console takes its first argument for a template.
    console[METHODS[level] ?? 'log'](...(line.includes('%') ? ['%s', line] : [line]))
  },
}
