import debug from 'debug'

debug.enable('app')
debug.log = console.log
debug('app')('started')
