// Turns samples into tables.
import { cpus, type } from 'node:os'
import { WAYS } from './headline.js'

const sorted = (values) => values.toSorted((a, b) => a - b)
const median = (values) => sorted(values)[values.length >> 1]
const digits = (value) => Number(value.toPrecision(3)).toLocaleString('en')

function duration(ns) {
  return ns < 1e3 ? `${digits(ns)} ns` : ns < 1e6 ? `${digits(ns / 1e3)} µs` : `${digits(ns / 1e6)} ms`
}

/** Half the distance between the quartiles, as a share of the median. */
function spread(values) {
  const quarter = values.length >> 2
  return Math.round((50 * (sorted(values).at(-1 - quarter) - sorted(values)[quarter])) / median(values))
}

/** lslog's time, and its ratio to each other contender's: the median over the rounds, each of which ran both. */
export function summarise(title, samples) {
  const [[, ours], ...others] = Object.entries(samples)
  const ratios = others.map(([name, values]) => {
    const each = ours.map((ns, round) => ns / values[round])
    return { name, ratio: median(each), spread: each.length > 1 ? spread(each) : undefined }
  })
  const isPino = ({ name }) => name === 'pino'
  return { title, ns: median(ours), pino: ratios.find(isPino), others: ratios.filter((ratio) => !isPino(ratio)) }
}

const shown = (ratio) => (ratio < 0.01 ? ratio.toFixed(3) : ratio < 10 ? ratio.toFixed(2) : digits(ratio))

export const machine = () => `Node ${process.versions.node}, ${type()}, ${cpus().length} × ${cpus()[0].model.trim()}`

const marked = (ratio) => `${shown(ratio)}${ratio >= 1.005 ? ' **loss**' : ''}`

export function table(rows) {
  const cells = rows.map(({ title, ns, pino, others }) => [
    title,
    duration(ns),
    pino ? marked(pino.ratio) + (pino.spread === undefined ? '' : ` ±${pino.spread}%`) : '',
    others.map(({ name, ratio }) => `${name} ${shown(ratio)}`).join(', '),
  ])
  return markdown(['case', 'lslog', 'over pino', 'over others'], cells)
}

/** For each style, lslog's time over pino's in each way of writing. The suffix picks an earlier commit. */
export function summariseHeadline(samplesByStyle, suffix = '') {
  return Object.entries(samplesByStyle).map(([style, samples]) => ({
    style,
    ratios: Object.entries(WAYS).map(
      ([way, { rival }]) => summarise(style, { lslog: samples[way + suffix], pino: samples[rival] }).pino.ratio,
    ),
  }))
}

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

export function headlineTable(rows) {
  const columns = Object.keys(WAYS).map((_, column) => rows.map(({ ratios }) => ratios[column]))
  return markdown(
    ['style', ...Object.keys(WAYS)],
    [
      ...rows.map(({ style, ratios }) => [style, ...ratios.map(marked)]),
      ['**geometric mean**', ...columns.map((ratios) => marked(geometricMean(ratios)))],
      ['**worst style**', ...columns.map((ratios) => marked(Math.max(...ratios)))],
    ],
  )
}

export const markdown = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')

/** For the docs, each case's title and its result: lslog beside pino or else its first rival, and no earlier commit. */
export const publishedCases = (rows) =>
  rows
    .filter(({ title }) => !title.startsWith('the same at '))
    .map(({ title, ns, pino, others: [other] }) =>
      pino
        ? [title, `${marked(pino.ratio)} (${duration(ns)})`]
        : [`${title}, over ${other.name}`, `${shown(other.ratio)} (${duration(ns)})`],
    )
