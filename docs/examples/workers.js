// Forked workers that share workers.json and get a log file each: node workers.js FOLDER
import { fork } from 'node:child_process'
import { resolve } from 'node:path'
import { captureProcess, getLogger, watchConfig } from 'lslog/app'

if (process.env.WORKER === undefined) {
  const LOG_FOLDER = resolve(process.argv[2] ?? 'logs')
  for (const WORKER of ['1', '2']) fork(import.meta.filename, { env: { ...process.env, WORKER, LOG_FOLDER } })
  console.log(`The logs are in ${LOG_FOLDER}`)
} else {
  watchConfig(new URL('workers.json', import.meta.url))
  const log = getLogger('worker')
  captureProcess(log)
  log.info('started')
}
