// The cases that time ten times a size against that size. A ratio above 10 would mean that cost grows faster.
import { entry, MESSAGE } from './calls.js'
import { lslog } from './loggers.js'

const range = (length, make) => Array.from({ length }, (_, index) => make(index))
const logging = (fields, log) => ({ call: () => log.info(MESSAGE, fields) })

function tenfold(what, size, make) {
  const at = (n) => async (file) => {
    const { log, finish } = await lslog(file, { sync: false })
    return { finish, ...make(n, log) }
  }
  const title = `${(size * 10).toLocaleString('en')} ${what}`
  return { [title]: { contenders: { lslog: at(size * 10), 'a tenth as many': at(size) } } }
}

export const GROWTH = {
  ...tenfold('entries', 5000, (calls, log) => ({ call: entry({ log }), calls })),
  ...tenfold('fields', 20, (count, log) => logging(Object.fromEntries(range(count, (i) => [`key${i}`, i])), log)),
  ...tenfold('characters in a string', 1000, (length, log) => logging({ text: 'abcdefghij'.repeat(length / 10) }, log)),
  ...tenfold('rows in an array', 5000, (length, log) =>
    logging({ rows: range(length, (id) => ({ id, name: 'alice' })) }, log),
  ),
  ...tenfold('children, each of the last', 10, (depth, root) => ({
    call() {
      let log = root
      for (let i = 0; i < depth; i++) log = log.child('f')
      log.info(MESSAGE)
    },
  })),
}
