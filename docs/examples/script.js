// A backup script: node script.js FOLDER...
// A good run prints nothing, and backup.log gets everything. To watch a run, set LS_LEVEL=info.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { basename, resolve } from 'node:path'
import { Logger } from 'lslog'
import { captureProcess, logStream, withContext } from 'lslog/app'

const log = new Logger('backup', { file: ['stdout', { file: 'backup.log', always: 'debug' }] })
captureProcess(log) // a crash is logged too

async function archive(folder) {
  const flog = log.child(archive)
  const target = `${basename(resolve(folder))}.tar.gz`
  flog.info('writing', { target })
  const tar = spawn('tar', ['-czvf', target, '--', folder])
  tar.stdout.pipe(logStream(flog.child('tar'), 'debug'))
  tar.stderr.pipe(logStream(flog.child('tar'), 'info')) // tar makes remarks on a good run too
  const [code] = await once(tar, 'close')
  if (code !== 0) throw new Error(`tar exited with ${code}`)
  flog.info('done')
}

// Each job has its own backlog, so a failure shows the hidden entries of that job alone.
async function job(folder) {
  try {
    await withContext({ fields: { folder }, backlog: 50 }, () => archive(folder))
  } catch (error) {
    log.error('not saved', error, { folder })
    process.exitCode = 1
  }
}

const folders = process.argv.slice(2)
if (folders.length === 0) log.die('usage: script.js FOLDER...')
await Promise.all(folders.map(job))
