// The conformance table: small programs, and exactly what each must give on every host.
//
// A case has a `name` and a `program`, in which `Logger`, `log` and `output` are ready. It may also have:
//   needs             the features that it needs of a host, from hosts.js
//   imports           the other names that it imports, by module
//   modules           files to put beside the program
//   env               its variables; with `allowedVariables`, it has leave to read those and to do nothing else
//   peer              a server from peers.js, whose port is in the variable PORT
//   rival             a program that runs meanwhile in the same folder, from its first line until its stdin ends
//   slowReader        leaves stdout unread for a while
//   alone             no other case runs meanwhile
// What it must give is nothing and exit code 0, unless it says otherwise:
//   stdout, code      exactly these
//   stderr            exactly this, or for a host's own report of a crash, a pattern
//   files             all that is left in its working folder
//   received          what its peer got
//   methods           the console method of each line
import { destinationCases } from '../../support/destination-cases.js'
import { numbered } from '../../support/sandbox.js'

const lines = (...each) => each.map((line) => `${line}\n`).join('')

const APP = `const app = new Logger({ name: 'app', display: { time: false } })`
/** A logger whose lines are the message, the call's counter, and the fields `file` and `in`. */
const SHORT_CALLS = `const app = new Logger({
  format: ({ message, fields }) => [message, fields.call.split('-')[1], fields.file, fields.in].filter(Boolean).join(' '),
})`
const LABELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug']
const EVERY_LEVEL = `${APP}; app.level(7); for (let level = 0; level < 8; level++) app['_' + level]('100%s')`
const EVERY_LINE = lines(...LABELS.map((label) => `[${label}][app] 100%s`))

const FILTERS = [
  { name: 'each level has its label', program: EVERY_LEVEL, stdout: EVERY_LINE },
  {
    name: 'each entry goes to the console method of its level',
    needs: ['console levels'],
    program: EVERY_LEVEL,
    stdout: EVERY_LINE,
    methods: ['error', 'error', 'error', 'error', 'warn', 'log', 'info', 'debug'],
  },
  {
    name: 'the very next call obeys a change of LS_LEVEL, for the child that it names',
    program: `${APP}
      const scan = app.child('scan', { fields: { dir: '/' } })
      scan.info('hidden'); scan._3('copied', 3, 'files', { to: 'a b' })
      process.env.LS_LEVEL = 'app.scan=debug'
      scan.debug('shown'); app.debug('hidden')
      delete process.env.LS_LEVEL
      scan.debug('hidden')`,
    stdout: lines('[error][app.scan] copied 3 files dir=/ to="a b"', '[debug][app.scan] shown dir=/'),
  },
  {
    name: 'a mask hides the other ids, and LS_MASK replaces it',
    program: `const app = new Logger({ display: false, ids: ['db', 'net'], mask: 'db' })
      app.id('db').warn('query'); app.id('net').error('hidden'); app.id(2).error('hidden')
      process.env.LS_MASK = 'net'
      app.id('db').warn('hidden'); app.id('net').warn('sent')`,
    stdout: lines('query ids=db', 'sent ids=net'),
  },
  {
    name: 'the LS_LEVEL that it starts with is obeyed',
    needs: ['start-up variables'],
    env: { LS_LEVEL: 'info' },
    program: `${APP}; app.info('shown'); app.debug('hidden')`,
    stdout: lines('[info][app] shown'),
  },
  ...Object.entries({ LS_LEVEL: ['1', '2', '3'], LS_MASK: ['1'], 'LS_LEVEL,LS_MASK': ['1', '3'] }).map(
    ([allowedVariables, shown]) => ({
      name: `with leave to read only ${allowedVariables}, that much is obeyed`,
      needs: ['variable permissions'],
      allowedVariables,
      env: { LS_LEVEL: 'info', LS_MASK: '1' },
      program: `log.display(false); log.id(1).warn('1'); log.id(2).warn('2'); log.info('3'); log.debug('4')`,
      stdout: lines(...shown),
    }),
  ),
]

const VALUES = [
  {
    name: 'values become plain data, and secrets in them are redacted',
    program: `const app = new Logger({ format: 'json', display: false, redact: 'password' })
      const loop = { m: new Map([['a', 1n]]), h: new Headers({ Password: 'x' }), u: new URL('http://a.test/?password=x') }
      app.warn('v', { loop: Object.assign(loop, { loop }) })`,
    stdout: lines(
      '{"msg":"v","loop":{"m":{"a":"1n"},"h":{"password":"[FILTERED]"},"u":"http://a.test/?password=[FILTERED]","loop":"[Circular]"}}',
    ),
  },
  {
    name: 'an error keeps its type, code, cause and stack, and a value that throws is marked',
    program: `const quiet = new Logger({ format: 'json', print: false })
      const { proxy, revoke } = Proxy.revocable({}, {}); revoke()
      const error = Object.assign(new TypeError('a', { cause: new Error('b') }), { code: 'E' })
      const { err, proxy: mark } = JSON.parse(quiet.error(error, { proxy }))
      log.display(false)
      log.warn(err.name, err.message, err.code, err.cause.message, /script\\.[cm]js/.test(err.stack), mark.slice(0, 8))`,
    stdout: lines('TypeError a E b true [Thrown:'),
  },
  {
    name: 'an entry of 20 KB comes out whole',
    program: `${APP}; app.warn('x'.repeat(20000))`,
    stdout: lines(`[warning][app] ${'x'.repeat(20000)}`),
  },
  {
    name: 'proc is the line of the call',
    needs: ['line numbers'],
    program: `const app = new Logger({ print: false, display: { time: false, label: false, proc: true } })
      const tagged = [app.warn('a'),
        app.write('b'), app.log('err', 'c')]
      for (const line of tagged) log.raw(line.replace(/^.*\\/|\\.[cm]js/g, '') + '\\n')`,
    stdout: lines('script|2] a', 'script|3] b', 'script|3] c'),
  },
]

// Names that a program is likely to give its functions and classes.
const NAMES = `send write Walk flush fail warn now host path format show read open parse start run sleep exit level
  listen wrap current details stream mark dump die Queue Link Sender`.split(/\s+/)
const DECLARATIONS = NAMES.map((name) => (/^[A-Z]/.test(name) ? `class ${name} {}` : `function ${name}() {}`))
const OTHER_ENTRY_POINTS = { 'lslog/app': 'captureProcess, withContext', 'lslog/outputs': 'forward, syslog' }
// Using the other entry points keeps them in a bundle.
const LOG_NAMES = `${APP}
  globalThis.used = [captureProcess, withContext, forward, syslog]
  process.env.LS_LEVEL = '${NAMES.map((name) => `app.${name}=debug`)}'
  for (const named of [${NAMES}]) app.child(named).debug('called')`
const NAMED_LINES = lines(...NAMES.map((name) => `[debug][app.${name}] called`))

const NAMING = [
  {
    name: "a child is named after the program's function or class",
    needs: ['function names'],
    imports: OTHER_ENTRY_POINTS,
    program: `${DECLARATIONS.join('\n')}\n${LOG_NAMES}`,
    stdout: NAMED_LINES,
  },
  {
    name: 'a child is named after a function or class of a module that is imported before lslog',
    needs: ['function names', 'ES modules'],
    modules: { 'jobs.mjs': lines(...DECLARATIONS.map((declaration) => `export ${declaration}`)) },
    imports: { './jobs.mjs': NAMES.join(), ...OTHER_ENTRY_POINTS },
    program: LOG_NAMES,
    stdout: NAMED_LINES,
  },
  {
    name: "lslog's functions have words for names in a stack trace",
    needs: ['function names'],
    program: `let stack
      new Logger({ print: false, outputs: [{ write() { stack = new Error().stack } }] }).warn('m')
      const names = stack.split('\\n').slice(2).flatMap((frame) => /at (?:\\S+\\.)?(\\S+) \\(/.exec(frame)?.[1] ?? [])
      log.display(false)
      log.warn('', { named: names.length > 1, cryptic: names.filter((name) => !/[a-z]{3}/.test(name)) })`,
    stdout: lines('named=true cryptic=[]'),
  },
]

const CONTEXTS = [
  {
    name: 'contexts nest, cross await and keep apart',
    imports: { 'lslog/app': 'withContext' },
    program: `${APP}
      const work = async () => { await new Promise((resolve) => setTimeout(resolve)); app.debug('step'); app.warn('done') }
      await Promise.all([
        withContext({ fields: { job: 1 }, level: 'debug' }, () => withContext({ fields: { part: 'a' } }, work)),
        withContext({ fields: { job: 2 } }, work),
      ])
      app.warn('outside')`,
    stdout: lines(
      '[debug][app] step job=1 part=a',
      '[warning][app] done job=1 part=a',
      '[warning][app] done job=2',
      '[warning][app] outside',
    ),
  },
  {
    name: "a job's backlog is written before its own error, and an output may always take a level",
    imports: { 'lslog/app': 'withContext' },
    program: `const app = new Logger({ display: false, file: ['stdout', { always: '=info', level: 'off', display: { label: true } }] })
      const job = (n) => withContext({ backlog: 5 }, async () => { app.debug('step', n); await 0; if (n) throw 'failed ' + n })
      for (const { reason } of await Promise.allSettled([job(0), job(1)])) if (reason) app.error(reason)
      app.info('end')`,
    stdout: lines('step 1', 'failed 1', '[info] end'),
  },
  {
    name: 'traced calls that run at once keep apart, and a failure names its path',
    imports: { 'lslog/app': 'traced' },
    program: `${SHORT_CALLS}
      const copy = traced(app.child('copy'), async (file) => {
        await new Promise((resolve) => setTimeout(resolve))
        app.warn('copying')
        if (file === 'b') throw 'denied'
      }, (file) => ({ file }))
      await traced(app.child('main'), () => Promise.all([copy('a'), copy('b')]))().catch(() => {})`,
    stdout: lines('copying 1 a', 'copying 2 b', 'failed 3 b main > copy'),
  },
  {
    name: 'a traced call that never finishes is reported at the end',
    needs: ['exit'],
    imports: { 'lslog/app': 'traced' },
    program: `${SHORT_CALLS}; traced(app.child('hang'), () => new Promise(() => {}))()`,
    stdout: lines('never finished 1 hang'),
  },
  {
    name: 'a logStream logs lines in the context where it was made',
    needs: ['files'],
    imports: { 'lslog/app': 'logStream, withContext' },
    program: `${APP}
      const stream = withContext({ fields: { job: 1 } }, () => logStream(app, 'warn'))
      stream.write('1/2\\r2/2\\nla'); stream.end('st')`,
    stdout: lines('[warning][app] 2/2 job=1', '[warning][app] last job=1'),
  },
  {
    name: 'import and require share one log and one context',
    needs: ['ES modules', 'files'],
    imports: { 'node:module': 'createRequire', 'lslog/app': 'withContext' },
    program: `log.display(false)
      await withContext({ fields: { job: 1 } }, async () => { await 0; createRequire(import.meta.url)('lslog').log.warn('m') })`,
    stdout: lines('m job=1'),
  },
]

const toStdout = ({ text, ...rest }) => ({ ...rest, stdout: text })
const toFile = ({ text, needs, ...rest }) => ({ ...rest, needs: ['files', ...needs], files: { 'app.log': text } })
const SINGLE = `{ file: 'app.log', fileMode: 'single', display: false }`

const DESTINATIONS = [
  ...destinationCases('stdout', '{}').map(toStdout),
  ...destinationCases('a multi file', `{ file: 'app.log' }`).map(toFile),
  ...destinationCases('a batched single file', `{ ...${SINGLE}, sync: false }`, { batched: true })
    .map(toFile)
    .map(({ files, ...rest }) =>
      // A kill leaves the claim behind, and only an exit handler can remove it.
      rest.code === null
        ? { ...rest, files: { ...files, 'app.log.lock': 'a claim' } }
        : { ...rest, files, needs: [...rest.needs, 'exit'] },
    ),
  {
    name: 'a single file is emptied, written and released',
    needs: ['files'],
    program: `new Logger({ file: 'app.log' }).warn('old')
      const app = new Logger({ ...${SINGLE}, writeMode: 'w' })
      app.warn('one'); app.warn('two')
      await app.close()`,
    files: { 'app.log': lines('one', 'two') },
  },
  {
    name: 'a claim keeps a second process out, and is gone after a clean exit',
    needs: ['files', 'exit', 'stdin'],
    rival: `new Logger(${SINGLE}).warn('first'); log.warn('ready'); process.stdin.resume()`,
    program: `new Logger(${SINGLE}).warn('second')`,
    stderr: lines(
      'lslog: cannot write to ./app.log: process RIVAL has claimed it (./app.log.lock); entries go to stderr',
      'second',
    ),
    files: { 'app.log': lines('first') },
  },
  {
    name: 'a slow pipe gets every line before process.exit()',
    needs: ['pipes', 'exit'],
    slowReader: true,
    program: `log.display(false); for (let i = 0; i < 20000; i++) log.warn('x'.repeat(50) + i); process.exit()`,
    stdout: lines(...numbered(20000, 'x'.repeat(50))),
  },
  {
    name: "in a slow pipe, an entry waits behind the program's own text",
    needs: ['pipes', 'exit', 'main thread'],
    slowReader: true,
    program: `log.display(false); process.stdout.write('x'.repeat(1e6) + '\\n'); log.warn('entry')`,
    stdout: lines('x'.repeat(1e6), 'entry'),
  },
  {
    name: "with process.stdout as their file, a worker's entries go where its console.log does",
    needs: ['worker streams', 'ES modules'],
    modules: {
      'worker.mjs': `import { log } from 'lslog'; log.display(false); log.file(process.stdout); log.warn('entry'); console.log('printed')`,
    },
    imports: { 'node:worker_threads': 'Worker' },
    program: `const worker = new Worker(new URL('worker.mjs', import.meta.url), { stdout: true })
      let taken = ''
      for await (const chunk of worker.stdout) taken += chunk
      log.raw(JSON.stringify(taken))`,
    stdout: JSON.stringify(lines('entry', 'printed')),
  },
]

const BATCH_ENDINGS = {
  'a natural exit': { ending: '', needs: [] },
  'process.exit()': { ending: 'process.exit(3)', code: 3 },
  'Deno.exit()': { ending: 'Deno.exit(3)', code: 3, needs: ['Deno.exit'] },
  'an error at the top level': { ending: `throw new Error('crash')`, code: 1, stderr: /crash/ },
  'an error in a callback': { ending: `throw new Error('crash')`, inCallback: true, code: 1, stderr: /crash/ },
  'an unhandled rejection': { ending: `Promise.reject(new Error('crash'))`, code: 1, stderr: /crash/ },
}

const BATCHES = [
  ...Object.entries(BATCH_ENDINGS).map(([how, { ending, inCallback, needs = ['exit'], ...expected }]) => {
    const body = `app.warn('one'); app.warn('two'); ${ending}`
    return {
      name: `the last batch is written after ${how}`,
      needs,
      program: `const app = new Logger({ display: false, sync: false }); ${inCallback ? `setTimeout(() => { ${body} })` : body}`,
      stdout: lines('one', 'two'),
      ...expected,
    }
  }),
  {
    name: 'die() writes the last batch, and exits with 1',
    needs: ['exit'],
    program: `const app = new Logger({ display: false, sync: false }); app.warn('one'); app.die('two')`,
    stdout: lines('one', 'two'),
    code: 1,
  },
  {
    name: 'a single file has its last batch and is released after an uncaught error',
    needs: ['files', 'exit'],
    program: `setTimeout(() => { new Logger({ ...${SINGLE}, sync: false }).warn('last'); throw new Error('crash') })`,
    files: { 'app.log': lines('last') },
    stderr: /crash/,
    code: 1,
  },
]

/** The logger shows only an entry's label and first line, since a stack differs from host to host. */
const capturing = (options, { program, needs = ['exit'], ...rest }) => ({
  ...rest,
  needs,
  imports: { 'lslog/app': 'captureProcess' },
  program: `const app = new Logger({ level: 7, format: ({ label, message }) => label + ' ' + message.split('\\n')[0] })
    const undo = captureProcess(app, ${options}); ${program}`,
})
const ONLY_CONSOLE = '{ console: true, warnings: false, crashes: false }'

const CAPTURES = [
  capturing('{}', {
    name: 'captureProcess logs a warning',
    program: `process.emitWarning('old', 'DeprecationWarning'); await new Promise((resolve) => setTimeout(resolve))`,
    stdout: lines('warning DeprecationWarning: old'),
    // Not every host prints a warning that has a listener.
    stderr: /^$|DeprecationWarning: old/,
  }),
  capturing('{}', {
    name: 'captureProcess logs an uncaught error, which still ends the process',
    program: `setTimeout(() => { throw new Error('crash') }); setTimeout(() => app.warn('still running'), 10000)`,
    stdout: lines('critical uncaught exception: crash'),
    stderr: /crash/,
    code: 1,
  }),
  capturing('{}', {
    name: 'captureProcess logs an unhandled rejection, which still ends the process',
    program: `Promise.reject(new Error('crash')); setTimeout(() => app.warn('still running'), 10000)`,
    stdout: lines('critical unhandled rejection: crash'),
    stderr: /crash/,
    code: 1,
  }),
  capturing('{}', {
    name: 'captureProcess logs the content of a rejection that is not an error',
    program: 'Promise.reject({ status: 502 })',
    stdout: lines('critical unhandled rejection: { status: 502 }'),
    stderr: /status: 502|ERR_UNHANDLED_REJECTION/,
    code: 1,
  }),
  capturing('{}', {
    name: "captureProcess leaves a rejection to the program's own handler",
    program: `process.once('unhandledRejection', (reason) => app.info('handled %s', reason)); Promise.reject('it')`,
    stdout: lines('info handled it'),
  }),
  capturing(ONLY_CONSOLE, {
    name: 'captureProcess logs what the console is given, at its level, until it is undone',
    needs: [],
    program: `console.log('%d', 1); console.debug('d'); console.info('i'); console.warn('w'); console.error('e')
      const captured = console.log
      undo()
      app.info('restored %s', console.log !== captured)`,
    stdout: lines('notice 1', 'debug d', 'info i', 'warning w', 'error e', 'info restored true'),
  }),
  {
    name: 'captureProcess logs console.table and its like, until it is undone',
    needs: ['console class'],
    imports: { 'lslog/app': 'captureProcess' },
    program: `const { table } = console
      const format = ({ label, message }) => label + ' ' + message.replace(/[\\d.]+m?s$|\\n +at .*/s, '')
      const app = new Logger({ format })
      const undo = captureProcess(app, { console: true })
      console.table({ 'row one': { size: 1024 } })
      console.count(); console.countReset(); console.count(); console.count()
      console.group('group'); console.groupEnd(); console.groupCollapsed('collapsed'); console.groupEnd()
      console.assert(true, 'hidden'); console.assert(false, 'no')
      console.time('t'); console.timeLog('t'); console.timeEnd('t')
      console.trace('here')
      undo()
      app.warn('restored %s', console.table === table)`,
    stdout: lines(
      'notice ┌─────────┬──────┐',
      '│ (index) │ size │',
      '├─────────┼──────┤',
      '│ row one │ 1024 │',
      '└─────────┴──────┘',
      ...['default: 1', 'default: 1', 'default: 2', 'group', 'collapsed'].map((message) => `notice ${message}`),
      'warning Assertion failed: no',
      'notice t: ',
      'notice t: ',
      'error Trace: here',
      'warning restored true',
    ),
  },
  capturing(ONLY_CONSOLE, {
    name: "captureProcess keeps the console's counts from before it",
    needs: ["Node's console"],
    program: `undo()
      const { log: print } = console
      console.log = () => {}; console.count(); console.log = print
      captureProcess(app, { console: true }); console.count()`,
    stdout: lines('notice default: 2'),
  }),
]

const sendingTo = (outputs) => `const app = new Logger({ name: 'app', print: false, outputs: [${outputs}] })`
const syslogOver = (protocol) => `syslog({ host: '127.0.0.1', port: process.env.PORT, protocol: '${protocol}' })`

// None of these programs flushes or closes its output.
const OUTPUTS = [
  {
    name: 'output() and memory() get each entry',
    imports: { 'lslog/outputs': 'memory' },
    program: `const kept = memory(); ${sendingTo('kept, output({ display: false, sync: false })')}
      app.warn('one'); app.warn(kept.entries[0].message + ' again')`,
    stdout: lines('one', 'one again'),
  },
  {
    name: 'forward(console) prints each entry',
    needs: ['plain console'],
    imports: { 'lslog/outputs': 'forward' },
    program: `${sendingTo('forward(console)')}; app.level('info'); app.info('ready', { ms: 4 })`,
    stdout: lines('[app] ready ms=4'),
  },
  {
    name: 'journald writes ordinary text where there is no journal',
    imports: { 'lslog/outputs': 'journald' },
    program: `Date.now = () => 0; ${sendingTo('journald()')}; app.error('failed')`,
    stdout: lines('[1970-01-01 00:00:00.000][error][app] failed'),
  },
  {
    name: 'a script with throttled ends, with the held entry written',
    needs: ['exit'],
    imports: { 'lslog/outputs': 'throttled' },
    program: `${sendingTo('throttled(output({ display: false }), { max: 1, ms: 600000 })')}
      for (let i = 1; i <= 5; i++) app.warn('try ' + i)`,
    stdout: lines('try 1', 'try 5 repeated=4'),
  },
  {
    name: 'a script with rotating ends, with the old file compressed',
    needs: ['files', 'exit'],
    imports: { 'lslog/outputs': 'rotating' },
    program: `${sendingTo(`rotating({ file: 'app.log', size: '1k', gzip: true, display: false })`)}
      app.warn('a'.repeat(700)); app.warn('b'.repeat(700))`,
    files: { 'app.log': lines('b'.repeat(700)), 'app.log.DATE.001.gz': lines('a'.repeat(700)) },
  },
  ...Object.entries({ udp: 50, tcp: 500 }).map(([protocol, count]) => ({
    name: `a script with syslog over ${protocol} ends, with all delivered`,
    needs: ['sockets', 'exit'],
    peer: protocol,
    imports: { 'lslog/outputs': 'syslog' },
    program: `${sendingTo(syslogOver(protocol))}
      for (let i = 0; i < ${count}; i++) app.warn('m' + i)
      process.once('beforeExit', () => app.error('last'))`,
    received: [...numbered(count, '<12> [app] m'), '<11> [app] last'],
  })),
  {
    name: 'a script with syslog waits for a slow server before it ends',
    needs: ['sockets', 'exit'],
    peer: 'slow tcp',
    // The server shares a thread with Rollup, and syslog gives up on one that stalls for long.
    alone: true,
    imports: { 'lslog/outputs': 'syslog' },
    program: `${sendingTo(syslogOver('tcp'))}; for (let i = 0; i < 900; i++) app.warn('x'.repeat(7000) + i)`,
    received: numbered(900, `<12> [app] ${'x'.repeat(7000)}`),
  },
  {
    name: 'a script with otel ends, with all delivered',
    needs: ['sockets', 'exit'],
    peer: 'otlp',
    imports: {
      '@opentelemetry/exporter-logs-otlp-http': 'OTLPLogExporter',
      '@opentelemetry/sdk-logs': 'BatchLogRecordProcessor, LoggerProvider',
      'lslog/outputs': 'otel',
    },
    program: `const exporter = new OTLPLogExporter({ url: 'http://127.0.0.1:' + process.env.PORT + '/v1/logs' })
      const processors = [new BatchLogRecordProcessor({ exporter, scheduledDelayMillis: 600000 })]
      ${sendingTo('otel(new LoggerProvider({ processors }))')}
      app.warn('one'); app.error('two')`,
    received: ['warning one', 'error two'],
  },
]

export const CASES = [FILTERS, VALUES, NAMING, CONTEXTS, DESTINATIONS, BATCHES, CAPTURES, OUTPUTS].flat()
