// One table of cases, run under Fastify with pino and with fastifyLogger. The entries must agree.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import Fastify from 'fastify'
import { fastifyLogger } from 'lslog/http'
import pino from 'pino'
import { observed } from '../support/http.js'
import { errorAt, setEnv } from '../support/loggers.js'

const PINO_LEVELS = { critical: 60, error: 50, warning: 40, info: 30, debug: 20 }

/** Each gives a logger, and its entries in pino's form. */
const LOGGERS = {
  pino() {
    const written = []
    const stream = { write: (line) => written.push(JSON.parse(line)) }
    return { logger: pino({ base: null, timestamp: false }, stream), records: () => written }
  },
  lslog() {
    const { log, entries } = observed()
    const recordOf = ({ label, message, fields, error }) => {
      const { name, ...others } = error ?? {}
      const err = error && { type: name, ...others }
      return { level: PINO_LEVELS[label], ...fields, ...(err && { err }), ...(message && { msg: message }) }
    }
    return { logger: fastifyLogger(log), records: () => JSON.parse(JSON.stringify(entries.map(recordOf))) }
  },
}

class User {
  get [Symbol.toStringTag]() {
    return 'User'
  }
  id = 7
  password = 'hunter2'
}
const secrets = () => ({
  user: { name: 'al', password: 'hunter2' },
  cards: [{ number: 'hunter2', kind: 'a' }, { kind: 'b' }],
  headers: { 'x-api.key': 'hunter2' },
  name: 'kept',
})
const hiding = { user: (user) => ({ id: user.id }) }

/** A case in which the route does that. */
const inRoute =
  (work, options = {}) =>
  (app) =>
    app.get('/', options, async (req, reply) => (await work(req, reply)) ?? 'ok')
const call = (...args) => inRoute((req) => req.log.info(...args))
const inChild = (options, ...args) => inRoute((req) => req.log.child({}, options).info(...args))
const withoutPassword = ({ password, ...others }) => others
const formatting = (log, ...args) => inChild({ formatters: { log } }, ...args)
const redacting = (redact) => inChild({ redact }, secrets(), 'm')

const CASES = {
  "a plugin's serializers": (app) =>
    app.register(async (plugin) => call({ user: new User() }, 'm')(plugin), { logSerializers: hiding }),
  'the serializers of nested plugins and a route': (app) =>
    app.register(
      async (outer) =>
        outer.register(
          async (inner) =>
            inRoute((req) => req.log.info({ user: new User(), card: 'hunter2', pin: 'hunter2' }), {
              logSerializers: { pin: () => undefined },
            })(inner),
          { logSerializers: { card: (card) => card.length } },
        ),
      { logSerializers: hiding },
    ),
  'a serializer on bindings': inRoute((req) => req.log.child({ user: new User() }, { serializers: hiding }).info('m')),
  'a serializer of the message': inChild({ serializers: { msg: (msg) => msg.replace(/hunter2/, '*') } }, 'is hunter2'),
  'an err serializer, with the error alone': inChild(
    { serializers: { err: (err) => ({ is: err.message }) } },
    errorAt('boom', { token: 'hunter2' }),
  ),
  'an err serializer, with a message': inChild(
    { serializers: { err: (err) => err.name } },
    errorAt('hunter2'),
    'failed',
  ),
  'an err serializer, with a thrown error': inRoute(() => Promise.reject(errorAt('boom', { token: 'hunter2' })), {
    logSerializers: { err: (err) => ({ is: err.message }) },
  }),
  'fields named as what every object has': call({ constructor: 1, toString: 2 }, 'm'),

  'redact with paths': redacting(['user.password', 'cards[*].number', 'headers["x-api.key"]', 'not.there']),
  'redact with stars': redacting(['*.password', 'headers.*', 'cards[0]', 'user.name']),
  'redact of whole fields': redacting(['user', 'cards', 'headers']),
  'redact with a censor': redacting({ paths: ['user.password', 'cards', 'headers'], censor: '***' }),
  'redact with a function': redacting({
    paths: ['user.password', 'cards.*.number', 'headers'],
    censor: (_, path) => path.join('/'),
  }),
  'redact with remove': redacting({ paths: ['user.password', 'cards[*].number', 'headers'], remove: true }),
  'redact in an instance': inChild({ redact: ['user.password'] }, { user: new User() }, 'm'),
  'redact in an error': inChild({ redact: ['err.config.token'] }, errorAt('boom', { config: { token: 'hunter2' } })),
  'redact after a serializer': inChild({ redact: ['user.id'], serializers: hiding }, { user: { id: 'hunter2' } }),
  'redact in a placeholder': inChild({ redact: ['password'] }, 'got %j', new User()),
  'redact in bindings and descendants': inRoute((req) =>
    req.log
      .child({ pin: 'hunter2' }, { redact: ['pin', 'key'] })
      .child({ key: 'hunter2' })
      .info('m'),
  ),
  'redact, which leaves the values alone': inRoute((req) => {
    const fields = { user: { name: 'al' }, list: [1] }
    req.log.child({}, { redact: ['user.name', 'list[0]'] }).info(fields)
    req.log.info(fields)
  }),

  'formatters.log': formatting(withoutPassword, { password: 'hunter2', a: 1 }, 'got %d', 2),
  'formatters.log on an instance': formatting((it) => (it instanceof User ? { id: it.id } : it), new User(), 'm'),
  'formatters.log on a Map': formatting(withoutPassword, new Map([['password', 'hunter2']]), 'm'),
  'formatters.log on msg': formatting(({ msg }) => ({ msg: msg.length.toFixed() }), { msg: 'hunter2' }),
  'formatters.log that takes the error away': formatting(
    ({ err }) => ({ kind: err.name }),
    errorAt('boom', { token: 'hunter2' }),
  ),
  'formatters.log that takes msg and the error away': formatting(() => ({}), { msg: 'm', err: errorAt('hunter2') }),
  'formatters.log and an error for %s': formatting(() => ({}), 'got %s', errorAt('boom', { token: 'hunter2' })),
  'formatters.log that gives nothing': formatting(() => undefined, { password: 'hunter2' }, 'm'),
  'formatters.log with no fields': formatting((it) => ({ ...it, app: 'a' }), 'got %j %s', { a: 1 }, 'b'),
  'formatters.log and an object after the message': formatting(withoutPassword, 'm', { password: 'hunter2' }),
  'formatters.log before serializers and redact': inChild(
    { formatters: { log: ({ who }) => ({ user: who, pin: who.password }) }, serializers: hiding, redact: ['pin'] },
    { who: new User() },
  ),
  'formatters.log in descendants': inRoute((req) => {
    const parent = req.log.child({ password: 'a binding' }, { formatters: { log: withoutPassword } })
    parent.child({}).child({}, { formatters: {} }).info({ password: 'hunter2' }, 'inherited')
    parent.child({}, { formatters: { log: (it) => ({ it }) } }).info({ password: 'shown' }, 'replaced')
  }),
  "formatters.log on Fastify's own lines": (app) => {
    const formatters = { log: ({ req, res }) => ({ path: req?.url.split('?')[0], status: res?.statusCode }) }
    app.setChildLoggerFactory((logger, bindings, options) => logger.child(bindings, { ...options, formatters }))
    call('m')(app)
  },
  'formatters.bindings, which descendants do not inherit': inRoute((req) => {
    const child = req.log.child({ password: 'hunter2', a: 1 }, { formatters: { bindings: withoutPassword } })
    child.setBindings({ password: 'hunter2', b: 2 })
    child.child({ password: 'shown' }).info({ has: child.bindings() })
  }),
  customLevels: inRoute((req) => {
    const parent = req.log.child({}, { customLevels: { audit: 35, chatter: 15 } })
    const { values, labels } = parent.child({}).levels
    const enabled = [parent, parent.child({}, { level: 'chatter' }), parent.child({}, { level: 'warn' }), req.log].map(
      (logger) => ['audit', 'chatter'].map((name) => logger.isLevelEnabled(name)),
    )
    parent.child({}).chatter('hidden')
    req.log.info({ audit: values.audit, labels, enabled, methods: [typeof parent.audit, typeof req.log.audit] })
  }),

  'a thrown error with placeholders': inRoute(() => Promise.reject(errorAt('100%s of %d %% %j'))),
  'a thrown 4xx error': inRoute(() => Promise.reject(errorAt('no %s', { statusCode: 400 }))),
  'a path with placeholders that is not found': (app) =>
    app.setNotFoundHandler((req, reply) => req.log.info({ a: 1 }, '/%s%%') ?? reply.send()),
  'an error alone': call(errorAt('50%% %s')),
  'an error and a template': call(errorAt('boom'), 'tried %d times at %s', 3, 'home'),
  'an error under err, with no message': call({ err: errorAt('boom'), a: 1 }),
  'something else under err': inChild({ serializers: { err: (err) => err } }, { err: { message: 'like an error' } }),

  'an instance': call(Object.assign(new User(), { password: undefined }), 'm'),
  'an instance, with a serializer': inChild({ serializers: { password: () => '*' } }, new User()),
  "Fastify's request": inRoute((req) => req.log.info(req, 'm')),
  "Node's request": inRoute((req) => req.log.info(req.raw)),
  'a request, with a serializer': inRoute((req) => req.log.info(req, 'm'), {
    logSerializers: { req: (req) => ({ id: req.id, agent: req.headers['user-agent'], raw: req.raw.url }) },
  }),
  "Node's response": inRoute((req, reply) => req.log.info(reply.raw, 'm')),
  'null and a message': call(null, 'got %d', 3),
  'undefined and a message': call(undefined, 'm'),
  'no arguments': call(),
  'msg in the fields': call({ msg: 'from %s', a: 1 }),
  'msg in the fields, and an error': call({ msg: 'mine', err: errorAt('boom') }),
  'a field that is undefined': inRoute((req) => req.log.child({ a: 1 }).info({ a: undefined }, 'm')),
  'a template': call('%s has %d: %j %%', 'al', 2, { a: 1 }),
  'a message and undefined': call('m', undefined),

  msgPrefix: inRoute((req) => {
    const child = req.log.child({}, { msgPrefix: '[a] ' }).child({}, { msgPrefix: '[b] ' }).child({})
    child.info('got %d', 1)
    child.info({ a: 1 }, 'm')
    child.info({ msg: 'm', prefixes: [child.msgPrefix, req.log.msgPrefix] })
    child.error(errorAt('boom'))
  }),
  isLevelEnabled: inRoute((req) => {
    const names = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent', 'loud']
    const loggers = [req.log, ...['error', 'silent'].map((level) => req.log.child({}, { level }))]
    req.log.info({ enabled: loggers.map((logger) => names.filter((name) => logger.isLevelEnabled(name))) })
  }),
  'bindings and setBindings': inRoute((req) => {
    const before = req.log.child({ user: new User() }, { serializers: hiding })
    req.log.setBindings({ tenant: 't' })
    before.setBindings({ user: { id: 8, password: 'hunter2' } })
    before.bindings().changed = true
    for (const logger of [before, req.log, req.log.child({ a: 1 }), req.server.log])
      logger.info({ has: logger.bindings() })
  }),
  flush: inRoute(async (req) => {
    req.log.flush()
    req.log.info({ given: await new Promise((resolve) => req.log.flush((...args) => resolve(args))) })
  }),

  'a change of level after children exist': inRoute((req) => {
    const [follower, own] = [req.log.child({}), req.log.child({}, { level: 'warn' })]
    follower.debug('hidden')
    req.server.log.level = 'debug'
    for (const logger of [follower, own]) logger.debug({ is: logger.level }, 'shown to the follower')
    req.log.level = 'error'
    for (const logger of [follower, req.server.log]) logger.info('shown to the server')
  }),
  'a level given as a number': inRoute((req) => {
    const seen = []
    for (const logger of [req.log, req.server.log]) {
      for (const level of [Infinity, 60, 50, 40, 30, 20]) {
        logger.level = level
        logger.warn({ at: logger.level }, 'shown from 40 down')
        seen.push([logger.level, `${logger.levelVal}`, logger.child({}, { level }).level])
      }
      logger.level = 10
      logger.debug({ enabled: logger.isLevelEnabled('trace') })
      assert.throws(() => Object.assign(logger, { level: 25 }))
      assert.throws(() => Object.assign(logger, { levelVal: 30 }))
    }
    req.log.info({ seen })
  }),
  'levelVal and levels.labels': inRoute((req) => {
    const { levelVal, levels } = req.log
    req.log.info({ levelVal, labels: levels.labels, silent: levels.labels[Infinity], debug: levels.values.debug })
  }),
  'a change of level on the instance that Fastify was given': (app, logger) =>
    inRoute((req) => {
      logger.level = 'debug'
      req.log.debug({ is: req.log.level }, 'shown')
    })(app),
  ...Object.fromEntries(
    ['silent', 'warn', 'debug'].map((logLevel) => [
      `a route at ${logLevel}`,
      inRoute((req) => ['debug', 'info', 'fatal'].forEach((name) => void req.log.child({})[name](name)), { logLevel }),
    ]),
  ),
}

async function recordsOf(kind, setUp) {
  const { logger, records } = LOGGERS[kind]()
  const app = Fastify({ loggerInstance: logger })
  setUp(app, logger)
  const { statusCode } = await app.inject({ url: '/?a=1', headers: { authorization: 'hunter2' } })
  await app.close()
  return { statusCode, records: records().map(({ responseTime, ...record }) => record) }
}

for (const [name, setUp] of Object.entries(CASES)) {
  test(`the entries are pino's for ${name}`, async (t) => {
    if (name.startsWith('a route at')) setEnv(t, 'LS_LEVEL', 'info')
    const ours = await recordsOf('lslog', setUp)
    assert.deepEqual(ours, await recordsOf('pino', setUp))
    assert.doesNotMatch(JSON.stringify(ours), /hunter2/)
    if (!name.includes('thrown')) assert.equal(ours.statusCode, 200)
  })
}
