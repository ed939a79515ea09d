import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

export const ONE_LINE = `import { Logger } from 'lslog'; new Logger().warn('hello')`

/** The bytes of a script after `esbuild --bundle --minify --platform=node` and gzip. Its imports are found from that folder. */
export async function bundledSize(contents, resolveDir) {
  const stdin = { contents, resolveDir }
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, platform: 'node', write: false })
  return gzipSync(outputFiles[0].contents).length
}
