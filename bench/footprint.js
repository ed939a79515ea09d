// The figures that are not times. Each gives a sentence.
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { inFolder, node } from './processes.js'

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(2)} MiB`

export const FOOTPRINT = {
  async 'size of the core'() {
    const stdin = { contents: `export * from 'lslog'`, resolveDir: import.meta.dirname }
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'node',
      write: false,
    })
    const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length
    return `${bytes.toLocaleString('en')} bytes minified and gzipped`
  },
  async 'memory over ten million entries'() {
    const { heap } = await inFolder((folder) => node(['--expose-gc', 'memory.js', join(folder, 'out.log')]))
    return `the heap holds ${megabytes(heap[0])} after the first million, and ${megabytes(heap.at(-1))} after the tenth`
  },
}
