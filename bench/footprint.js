// The figures that are not times. Each gives a sentence.
import { join } from 'node:path'
import { bundledSize, ONE_LINE } from '../test/support/bundled-size.js'
import { HUGE_VALUES } from '../test/support/huge-values.js'
import { inFolder, node } from './processes.js'

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(2)} MiB`

const sizeOf = async (script) => (await bundledSize(script, import.meta.dirname)).toLocaleString('en')

export const FOOTPRINT = {
  'Size of a one-line script, bundled, minified and gzipped': {
    short: true,
    async measure() {
      const ours = await sizeOf(ONE_LINE)
      const theirs = await sizeOf(`import pino from 'pino'; pino().warn('hello')`)
      return `${ours} bytes, and ${theirs} with pino`
    },
  },
  'The slowest call with a value that is far too large, in a heap of 256 MB': {
    async measure() {
      let slowest = { ms: 0 }
      for (const name of Object.keys(HUGE_VALUES)) {
        const ms = Math.max(...(await node(['--max-old-space-size=256', 'huge.js', name])).times)
        if (ms > slowest.ms) slowest = { ms, name }
      }
      return `${(slowest.ms / 1000).toFixed(1)} seconds, for ${slowest.name}`
    },
  },
  'Memory over ten million entries': {
    async measure() {
      const { heap } = await inFolder((folder) => node(['--expose-gc', 'memory.js', join(folder, 'out.log')]))
      return `the heap holds ${megabytes(heap[0])} after the first million, and ${megabytes(heap.at(-1))} after the tenth`
    },
  },
}
