// What lslog is for. Run it with: npm run demo
import { Logger, log } from 'lslog'
import { traced } from 'lslog/app'
import { pretty } from 'lslog/layouts'

console.log('1. A small script. The default level is 4, so info is hidden.')
log.info('starting')
log.warning('disk nearly full', { free: '2G' })

console.log('\n2. A child in each function.')
const backup = new Logger({ name: 'backup', level: 'info', ids: ['fs', 'net'] })

function copy(file) {
  const flog = backup.child(copy)
  flog.id('fs').debug('opening %s', file)
  flog.id('net').debug('sending', { bytes: 212 })
  flog.info('copied', { file })
}

function scan(dir) {
  const flog = backup.child(scan)
  flog.debug('listing %s', dir)
  flog.info('found', 1, 'file')
  copy(`${dir}/hosts`)
}

scan('/etc')

console.log('\n3. While it runs: LS_LEVEL=warn,backup.copy=debug and LS_MASK=fs.')
process.env.LS_LEVEL = 'warn,backup.copy=debug'
process.env.LS_MASK = 'fs'
scan('/etc')

console.log('\n4. The pretty layout, and an error.')
Error.stackTraceLimit = 1
const nightly = new Logger({ name: 'nightly', format: pretty })
nightly.child('db').warn('slow query', { ms: 912, table: 'orders' })
nightly.error('gave up', new Error('connection lost'), { tries: 3 })

console.log('\n5. Traced functions: which call failed, and which never finished.')
const upload = traced(
  backup,
  async function upload(file) {
    if (file === 'b.txt') throw new Error('permission denied')
    if (file === 'c.txt') await new Promise(() => {})
  },
  (file) => ({ file }),
)
const sync = traced(backup, async function sync(file) {
  await upload(file)
})
for (const file of ['a.txt', 'b.txt', 'c.txt']) sync(file).catch(() => {})
