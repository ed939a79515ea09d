import { configureSync, getConsoleSink, getLogger } from '@logtape/logtape'

configureSync({
  sinks: { out: getConsoleSink() },
  loggers: [
    { category: 'app', sinks: ['out'] },
    { category: ['logtape', 'meta'], lowestLevel: 'error' },
  ],
})
getLogger('app').info('started')
