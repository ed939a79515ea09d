// Writes ten million entries, each from a new child, and gives the heap after each million: node memory.js FILE
import { truncateSync, writeSync } from 'node:fs'
import { lslog } from './loggers.js'

const { log } = await lslog(process.argv[2], { sync: false })
const heap = []
for (let million = 0; million < 10; million++) {
  for (let i = 0; i < 1e6; i++) log.child(`job${million}${i}`).info('done', { id: i })
  truncateSync(process.argv[2])
  globalThis.gc()
  heap.push(process.memoryUsage().heapUsed)
}
writeSync(3, JSON.stringify({ heap }))
