// Puts the results of a run into docs/performance.md, and draws its chart from the tables there.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { WAYS } from './headline.js'
import { markdown } from './report.js'

const PAGE = join(import.meta.dirname, '../docs/performance.md')
const SECTION = /<!-- Node (\d+) -->\n(.*?)<!-- end -->/gs
const CASE_TABLE = /(?<=<!-- cases -->\n).*?(?=\n<!-- end -->)/s

const PUBLISHED = [
  'the defaults: text to stdout, in a pipe',
  'to a multi file, the default',
  'a child in each function, with a hidden and a written entry',
  "a child in each function, the same with env: 'once'",
  "child('name'), kept",
  'a hidden call',
  "a hidden call, env: 'once'",
  'an error',
  'an error as text',
  "sync: 'disk'",
  'batched, from a child with four fields',
  'two files, beside pino.multistream',
  'a second file for errors, beside pino.multistream',
  'through output()',
  'an entry that only a file with always takes',
  'a traced call, hidden',
  'a traced async call, hidden',
  'any other await, once a traced call has run',
  'start-up: from import to the first line',
  'a Fastify request',
  'a Fastify request, batched',
]

/** Whether the page shows that case. */
export const isPublished = (title) => PUBLISHED.includes(title) || /^(style: |Size of)/.test(title)

/** Replaces the section of this release of Node, and its column in the table of cases. */
export function publish(results, cases) {
  const [major] = process.versions.node.split('.')
  const page = readFileSync(PAGE, 'utf8')
    .replace(SECTION, (section, release) =>
      release === major ? `<!-- Node ${major} -->\n${results}<!-- end -->` : section,
    )
    .replace(CASE_TABLE, (table) => withColumn(table, `Node ${major}`, cases))
  writeFileSync(PAGE, page)
  writeFileSync(join(PAGE, '../performance.svg'), chart(barsIn(page)))
}

/** The table with a row for each of those cases. The other columns keep their cells. */
function withColumn(table, column, cases) {
  const [head, _rule, ...earlier] = table.split('\n').map((line) => line.slice(2, -2).split(' | '))
  const rows = cases.map(([title, result]) => {
    const cells = earlier.find(([other]) => other === title) ?? [title]
    return head.map((name, index) => (name === column ? result : (cells[index] ?? '')))
  })
  return markdown(head, rows)
}

function barsIn(page) {
  return Object.keys(WAYS).flatMap((way, column) =>
    [...page.matchAll(SECTION)].map(([, release, section]) => {
      const figure = (row) => Number(section.match(new RegExp(`\\| \\*\\*${row}.*`))?.[0].match(/\d+\.\d+/g)[column])
      return { title: `${way}, Node ${release}`, mean: figure('geometric mean'), worst: figure('worst style') }
    }),
  )
}

function chart(bars) {
  const [left, unit, top, step] = [190, 400, 70, 26]
  const height = top + bars.length * step + 12
  const rows = bars.map(({ title, mean, worst }, index) => {
    const y = top + index * step
    return `<text x="${left - 8}" y="${y + 13}" text-anchor="end">${title}</text>
<rect x="${left}" y="${y}" width="${Math.round(worst * unit)}" height="18" fill="#a9cbe3"/>
<rect x="${left}" y="${y}" width="${Math.round(mean * unit)}" height="18" fill="#1f6699"/>
<text x="${left + 6}" y="${y + 13}" fill="#fff">mean ${mean.toFixed(2)}, worst style ${worst.toFixed(2)}</text>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="${height}" font-family="sans-serif" font-size="12" role="img">
<title>lslog's time over pino's</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="16" font-weight="bold">lslog's time over pino's, in eight styles of logging (shorter is better)</text>
${rows.join('\n')}
<text x="${left + unit}" y="${top - 12}" text-anchor="middle">pino</text>
<path d="M${left + unit} ${top - 6}V${height - 10}" stroke="#555"/>
</svg>
`
}
