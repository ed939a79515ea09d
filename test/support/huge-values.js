// The source text of values that are far too large to write. The benchmark times the same ones.
const doubled = (wrap, leaf = '[1]') => `Array.from({ length: 40 }).reduce((a) => ${wrap}, ${leaf})`

export const HUGE_VALUES = {
  'a list that doubles 40 times': doubled('[a, a]'),
  'an object that doubles': doubled('({ a, b: a })', '{}'),
  'an instance that doubles': doubled('Object.assign(new (class Box {})(), { a, b: a })'),
  'a Map and a Set that double': doubled('new Map([[a, new Set([a])]])'),
  'an error that doubles': doubled(`new AggregateError([a], 'e', { cause: a })`),
  'a view that doubles': doubled(`({ a, [Symbol.for('nodejs.util.inspect.custom')]: () => [a, a] })`),
  'a toJSON that never ends': `(function make() { return { toJSON: () => [make(), make()] } })()`,
  'a slow getter, doubled': doubled(
    '[a, a]',
    `{ get slow() { for (const end = Date.now() + 2; Date.now() < end; ); return 1 } }`,
  ),
  'a client inside an instance, doubled': doubled(
    'Object.assign(new (class Box {})(), { a, b: a })',
    'Object.assign(new (class Pool {})(), Array(250).fill(1), { run() {} })',
  ),
  'a slow proxy of a long list': `new Proxy(Array(1e4).fill(0), { get(list, key) { for (const end = Date.now() + 2; Date.now() < end; ); return list[key] } })`,
  'a million short lists': `Array(1e3).fill(Array(1e3).fill([0]))`,
  '200,000 keys, many times over': `Array(1e3).fill(Object.fromEntries(Array.from({ length: 2e5 }, (_, i) => ['k' + i, undefined])))`,
  'a Map of a million pairs': `new Map(Array.from({ length: 1e6 }, (_, i) => [i, i]))`,
  'an object of a million keys': `Array(1e6).fill().reduce((all, _, i) => ((all['k' + i] = i), all), {})`,
  'a long list that is a tenth full': `new Array(1e7).fill(1, 0, 1e6)`,
  'a string that doubles 28 times': `Array.from({ length: 28 }).reduce((text) => text + text, 'x')`,
  'ten million numbers': `Array(1e7).fill(0)`,
  'a 60 MB string': `'x'.repeat(6e7)`,
  'a string that grows when it is escaped': `'€\\0\\n'.repeat(4e6)`,
  'a string of newlines': `'\\n'.repeat(2e7)`,
  'an error with a 60 MB message': `new Error('x'.repeat(6e7))`,
  'an error with three million frames': `Object.assign(new Error('e'), { stack: 'Error: e' + '\\n at é'.repeat(3e6) })`,
  'a 60 MB key': `{ ['k'.repeat(6e7)]: 1, next: 2 }`,
  'a bigint of 30 million digits': `1n << 100_000_000n`,
}

/** The calls that take such a `value`, for a text logger `text` and a JSON one `json`. */
export const CALLS_WITH_VALUE = [
  `json.warn('m', { value, after: 1 })`,
  `text.warn('m', { value })`,
  `text.dump(value)`,
  `json.warn('%s', value)`,
  `text.warn('m', value, 'end')`,
]
