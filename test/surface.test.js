// What programs may rely on. A name may be added here, but never removed.
import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { test } from 'node:test'
import { Logger, output } from 'lslog'
import { captureProcess, watchConfig, withContext, withLabels } from 'lslog/app'
import { inPageLogs, requestLogger } from 'lslog/http'
import { otel, rotating, syslog, throttled } from 'lslog/outputs'
import { startCli } from './support/cli.js'
import { ROOT, read } from './support/sandbox.js'

const require = createRequire(import.meta.url)
const words = (text) => text.trim().split(/\s+/).sort()

/** For each entry point, its values and its types. */
const EXPORTS = {
  lslog: [
    'Logger log output default',
    `Bits Caller Display DisplaySetting DumpOptions Entry ErrorData FieldSource FileOptions FileSetting Flag Format Level
      LevelLabel LevelName LevelNumber LevelSetting LogMethod LoggerOptions Message NameSource Output OutputOptions
      RedactRule Stream Timer`,
  ],
  'lslog/layouts': ['block pattern pinoJson pretty tabs'],
  'lslog/outputs': [
    'forward journald memory otel rotating syslog throttled',
    'Facility ForwardTarget MemoryOutput OtelOptions OtelProvider RotatingOptions SyslogOptions ThrottledOptions',
  ],
  'lslog/app': [
    'addContext captureLogs captureProcess configure getContext getLogger isConfigured logStream traced watchConfig withContext withLabels',
    'CaptureOptions Configuration ContextOptions LabelOptions',
  ],
  'lslog/http': [
    'fastifyLogger inPageLogs requestLogger',
    `FastifyChildOptions FastifyFormatters FastifyLogger FastifyRedact FastifySerializers InPageOptions Middleware
      RequestLoggerOptions`,
  ],
}

test('the package has these entry points, and no dependencies', () => {
  const { exports, bin, dependencies } = require('lslog/package.json')
  const paths = Object.keys(exports).map((path) => path.replace('.', 'lslog'))
  assert.deepEqual(
    [paths, Object.keys(bin), dependencies],
    [[...Object.keys(EXPORTS), 'lslog/package.json'], ['lslog'], undefined],
  )
})

for (const [name, [values, types = '']] of Object.entries(EXPORTS)) {
  test(`${name} exports these values and types`, async () => {
    for (const module of [await import(name), require(name)])
      assert.deepEqual(Object.keys(module).sort(), words(values))
    const declarations = read(join(ROOT, 'dist/types', name.split('/')[1] ?? 'core', 'index.d.ts'))
    const declared = declarations
      .match(/(?<=\{).*?(?=\})/gs)
      .join(' ')
      .replace(/\btype\b|\w+ as\b|,/g, '')
    assert.deepEqual(words(declared), words(`${values} ${types}`))
  })
}

test('a logger has these methods', () => {
  const names = new Set(
    [new Logger(), Logger.prototype, Object.getPrototypeOf(Logger.prototype)].flatMap(Object.getOwnPropertyNames),
  )
  assert.deepEqual(
    [...names].sort(),
    words(`emergency alert critical error warning notice info debug _0 _1 _2 _3 _4 _5 _6 _7 emerg crit fatal err warn trace
      level enable disable isEnabled mask name print display file child id time write log mark dump raw die levels timestamp
      getError flush close constructor`),
  )
  assert.deepEqual([typeof Logger.prototype[Symbol.dispose], Logger.name], ['function', 'Logger'])
})

const log = new Logger()
const OUTPUT = 'level file writeMode fileMode sync format display color eol'
const OPTIONS = {
  Logger: [
    (given) => new Logger(given),
    `${OUTPUT} name mask id ids env print tag fields redact stack callerDepth backlog outputs onError`,
  ],
  output: [output, `${OUTPUT} always`],
  rotating: [rotating, `${OUTPUT} always size every keep gzip utc mode`],
  syslog: [syslog, 'host port protocol facility appName level always ca cert key maxBytes'],
  throttled: [(given) => throttled(output(), given), 'max ms'],
  otel: [(given) => otel({ getLogger() {} }, given), 'level always'],
  watchConfig: [(given) => watchConfig('log.json', given), 'signal defaults'],
  withContext: [withContext, 'fields level backlog'],
  captureProcess: [(given) => captureProcess(log, given), 'warnings crashes console'],
  withLabels: [(given) => withLabels(log, {}, given), 'upperCase other'],
  requestLogger: [(given) => requestLogger(log, given), 'detail idHeader level redact skip'],
  inPageLogs: [inPageLogs, 'enabled passthru caller level'],
}

/** The choices that the message for a mistake lists. */
const choicesIn = (message) => words(message.split('use one of ')[1].replaceAll(',', ''))

for (const [name, [call, options]] of Object.entries(OPTIONS)) {
  test(`${name} takes these options`, () => {
    assert.throws(
      () => call({ unknown: 1 }),
      ({ message }) => !assert.deepEqual(choicesIn(message), words(options)),
    )
  })
}

test('the command takes these flags', async () => {
  const { stderr } = await startCli(['--unknown']).done
  assert.deepEqual(
    choicesIn(stderr),
    words(`--level --name --tag --since --until --grep --where --ignore-case --invert-match --after-context
      --before-context --context --lines --follow --json --stats --tree --help --version`),
  )
})
