// The three things that lslog is for. Run it with: npm run demo
import { Logger, log } from 'lslog'

console.log('1. A small script. The default level is 4, so info is hidden.')
log.info('starting')
log.warning('disk nearly full', { free: '2G' })

console.log('\n2. A child in each function.')
const backup = new Logger({ name: 'backup', level: 'info' })

function copy(file) {
  const flog = backup.child(copy)
  flog.debug('opening %s', file)
  flog.info('copied', { file })
}

function scan(dir) {
  const flog = backup.child(scan)
  flog.debug('listing %s', dir)
  flog.info('found', 1, 'file')
  copy(`${dir}/hosts`)
}

scan('/etc')

console.log('\n3. LS_LEVEL, changed while the program runs: debug for backup.copy, warnings for the rest.')
process.env.LS_LEVEL = 'warn,backup.copy=debug'
scan('/etc')
