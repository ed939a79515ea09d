// Prints the size of a one-line script that uses lslog, and fails above a limit: node test/size.js BYTES
import { bundledSize, ONE_LINE } from './support/bundled-size.js'

const limit = Number(process.argv[2])
const bytes = await bundledSize(ONE_LINE, import.meta.dirname)
console.log(`a one-line script is ${bytes} bytes, bundled, minified and gzipped; the limit is ${limit}`)
if (!(bytes <= limit)) process.exitCode = 1
