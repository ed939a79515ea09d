// What the cases log. Each use takes a logger and the way to call it, and gives the function to time.

export const MESSAGE = 'request done'
const ERROR = Object.assign(new Error('connection lost'), { code: 'ECONNRESET' })
const USERS = Array.from({ length: 1000 }, (_, i) => `user${i}`)
const BOUND = { reqId: 'a81f3c', tenant: 'acme', region: 'eu', version: 3 }

const four = (i) => ({ user: 'alice', id: i, ok: true, path: '/api/orders' })
const fourNew = (i) => ({ user: USERS[i % 1000], id: i, ok: i % 2 === 0, path: `/api/orders/${i}` })
const nestedOf = (i) => ({
  req: { method: 'GET', url: '/a', headers: { host: 'a.example', accept: '*/*' } },
  ids: [i, 2, 3],
})

const withFields =
  (fieldsOf) =>
  ({ log, isFieldsFirst }) =>
    isFieldsFirst ? (i) => log.info(fieldsOf(i), MESSAGE) : (i) => log.info(MESSAGE, fieldsOf(i))

export const entry = withFields(four)
export const newValues = withFields(fourNew)
export const nested = withFields(nestedOf)
export const secret = withFields((i) => ({ user: { name: 'alice', password: 'hunter2' }, id: i, ok: true }))
export const fromChild = (logger) => entry({ ...logger, log: logger.log.child(BOUND) })

export function plain({ log }) {
  return () => log.info(MESSAGE)
}

export function hidden({ log }) {
  return (i) => log.debug(MESSAGE, i)
}

export function failure({ log, isFieldsFirst }) {
  return isFieldsFirst ? () => log.error(ERROR, MESSAGE) : () => log.error(MESSAGE, ERROR)
}

const kept = new Array(256)

/** Keeps the child, so that V8 cannot leave it unmade. */
export function keptChild({ log, childOf }) {
  return (i) => {
    kept[i & 255] = childOf(log, 'scan')
  }
}

export function perFunction({ log, childOf }) {
  return (i) => {
    const child = childOf(log, 'scan')
    child.debug('entering %d', i)
    child.info(MESSAGE)
  }
}

/** Three loggers, three levels and five shapes, so that no call site sees only one of anything. Writes 4 lines. */
export function mixed({ log: root, childOf, isFieldsFirst }) {
  const loggers = ['db', 'http', 'jobs'].map((name) => childOf(root, name))
  const say = isFieldsFirst
    ? (log, level, message, fields) => log[level](fields, message)
    : (log, level, message, fields) => log[level](message, fields)
  return (i) => {
    const log = loggers[i % 3]
    say(log, 'debug', 'polling', { attempt: i })
    say(log, 'info', MESSAGE, four(i))
    say(log, 'warn', 'slow query', { ms: i / 7, sql: 'select "name" from users', table: 'übersicht' })
    say(log, 'info', 'routed', nestedOf(i))
    say(log, 'info', 'cache', i % 2 ? { hit: true } : { hit: false, [`key${i % 16}`]: null })
  }
}
