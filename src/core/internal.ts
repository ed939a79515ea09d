// All that the other entry points may use of the core. It is built as one bundle, which the package does not export.
export { Logger, log } from './logger.js'
export { output } from './output.js'
