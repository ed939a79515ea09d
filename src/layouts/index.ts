export { block } from './block.js'
export { pattern } from './pattern.js'
export { pinoJson } from './pino-json.js'
export { tabs } from './tabs.js'
