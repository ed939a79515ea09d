// Turns samples into the table and the chart.
import { cpus, type } from 'node:os'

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
    return { name, ratio: median(each), spread: spread(each) }
  })
  const isPino = ({ name }) => name === 'pino'
  return { title, ns: median(ours), pino: ratios.find(isPino), others: ratios.filter((ratio) => !isPino(ratio)) }
}

const shown = (ratio) => (ratio < 0.01 ? ratio.toFixed(3) : ratio < 10 ? ratio.toFixed(2) : digits(ratio))

export const machine = () => `Node ${process.versions.node}, ${type()}, ${cpus().length} × ${cpus()[0].model.trim()}`

export function table(rows) {
  const cells = rows.map(({ title, ns, pino, others }) => [
    title,
    duration(ns),
    pino ? `${shown(pino.ratio)} ±${pino.spread}%${pino.ratio >= 1.005 ? ' **loss**' : ''}` : '',
    others.map(({ name, ratio }) => `${name} ${shown(ratio)}`).join(', '),
  ])
  const head = ['case', 'lslog', 'over pino', 'over others']
  // The last column is left ragged, which keeps most rows inside a terminal.
  const widths = head.map((word, at) => Math.max(word.length, ...cells.map((row) => (at < 3 ? row[at].length : 0))))
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`
  return [head, widths.map((width) => '-'.repeat(width)), ...cells].map(line).join('\n')
}

const xml = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)

/** lslog's time over pino's in each case. A bar that is far too long is cut, and its number says how long. */
export function chart(allRows) {
  const rows = allRows.filter(({ pino }) => pino)
  const [left, unit, top, step] = [390, 200, 64, 22]
  const height = top + rows.length * step + 34
  const bars = rows.map(({ title, pino: { ratio } }, i) => {
    const y = top + i * step
    const width = Math.round(Math.min(ratio, 2) * unit)
    return `<text x="${left - 8}" y="${y + 12}" text-anchor="end">${xml(title)}</text>
<rect x="${left}" y="${y}" width="${width}" height="16" fill="${ratio <= 1 ? '#2a7ab0' : '#d9772b'}"/>
<text x="${left + width + 6}" y="${y + 12}">${shown(ratio)}${ratio > 2 ? ' (cut)' : ''}</text>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" width="880" height="${height}" font-family="sans-serif" font-size="12" role="img">
<title>lslog's time over pino's</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="16" font-weight="bold">lslog's time over pino's (shorter is better)</text>
<text x="${left + unit}" y="${top - 12}" text-anchor="middle">pino</text>
<path d="M${left + unit} ${top - 6}V${height - 34}" stroke="#999"/>
${bars.join('\n')}
<text x="16" y="${height - 12}" fill="#555">Measured by npm run bench on ${xml(machine())}</text>
</svg>
`
}
