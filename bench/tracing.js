// The cases that time `traced`, with its entries hidden, beside a span of OpenTelemetry's SDK with no exporter.
import { importLslog, lslog } from './loggers.js'

const add = (n) => n + 1
const addLater = async (n) => n + 1

async function withTraced(file, fn) {
  const { traced } = await importLslog('app')
  return traced((await lslog(file)).log, fn)
}

/** The span ends as it would in a program: when the function returns or throws, or its promise settles. */
async function withSpan(_file, fn) {
  const { NodeTracerProvider } = await import('@opentelemetry/sdk-trace-node')
  const provider = new NodeTracerProvider()
  provider.register()
  const tracer = provider.getTracer('app')
  if (fn === addLater) return (n) => tracer.startActiveSpan('add', (span) => fn(n).finally(() => span.end()))
  return (n) =>
    tracer.startActiveSpan('add', (span) => {
      try {
        return fn(n)
      } finally {
        span.end()
      }
    })
}

/** Each call is awaited before the next one starts. */
function awaited(fn) {
  let calls = 0
  const finish = async () => {
    for (; calls > 0; calls--) await fn(calls)
  }
  return { call: () => calls++, finish }
}

const race = (fn, run) => ({
  lines: 0,
  contenders: {
    lslog: async (file) => run(await withTraced(file, fn)),
    startActiveSpan: async (file) => run(await withSpan(file, fn)),
  },
})

export const TRACING = {
  'a traced call, hidden': race(add, (call) => ({ call })),
  'a traced async call, hidden': race(addLater, awaited),
  'any other await, once a traced call has run': {
    lines: 0,
    contenders: {
      async lslog(file) {
        ;(await withTraced(file, add))(0)
        return awaited(addLater)
      },
      'the time before': () => awaited(addLater),
    },
  },
}
