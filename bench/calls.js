// What the cases log. Each use takes a logger and the way to call it, and gives the function to time.

export const MESSAGE = 'request done'
const ERROR = Object.assign(new Error('connection lost'), { code: 'ECONNRESET' })
const BOUND = { reqId: 'a81f3c', tenant: 'acme', region: 'eu', version: 3 }

const four = (i) => ({ user: `u${i}`, id: i, ok: i % 2 === 0, path: `/api/orders/${i}` })

const withFields =
  (fieldsOf) =>
  ({ log, isFieldsFirst }) =>
    isFieldsFirst ? (i) => log.info(fieldsOf(i), MESSAGE) : (i) => log.info(MESSAGE, fieldsOf(i))

export const entry = withFields(four)
export const secret = withFields((i) => ({ user: { name: `u${i}`, password: 'hunter2' }, id: i, ok: true }))
export const fromChild = (logger) => entry({ ...logger, log: logger.log.child(BOUND) })

/** One entry in fifty is an error. */
export function fewErrors({ log, isFieldsFirst }) {
  const write = (method, fields) => (isFieldsFirst ? log[method](fields, MESSAGE) : log[method](MESSAGE, fields))
  let count = 0
  return (i) => write(++count % 50 ? 'info' : 'error', four(i))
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
