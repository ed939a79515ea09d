// Draws the README's pictures from real runs on a pseudo-terminal: node docs/terminal-picture.js
// It needs the `script` command of util-linux.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const ROOT = join(import.meta.dirname, '..')
const [COLUMN, ROW, MARGIN] = [8.43, 20, 18]
const STYLES = {
  1: 'font-weight:bold',
  2: 'opacity:.6',
  31: 'fill:#ff7b72',
  32: 'fill:#56d364',
  33: 'fill:#e3b341',
  36: 'fill:#56d4dd',
  90: 'fill:#8b949e',
}

/** The CSS for a list of codes, or for one of the 216 colours of the terminal's cube. */
function styleOf(codes) {
  if (!codes.startsWith('38;5;')) return codes.replace(/\d+/g, (code) => STYLES[code])
  const steps = [...(codes.slice(5) - 16).toString(6).padStart(3, '0')]
  return `fill:rgb(${steps.map((step) => (step > 0 ? 55 + 40 * step : 0))})`
}

/** The lines on the screen after a command is typed in that folder, as if the folder were /app. */
function typed(command, cwd) {
  const printed = execFileSync('script', ['-qec', command, '/dev/null'], {
    cwd,
    env: { PATH: process.env.PATH, TERM: 'xterm', npm_config_progress: 'false', npm_config_update_notifier: 'false' },
    encoding: 'utf8',
  })
  return `$ ${command}\r\n${printed.replaceAll(pathToFileURL(cwd), 'file:///app')}`.trimEnd().split('\r\n')
}

const xml = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
const spans = (line) =>
  xml(line).replace(/\x1b\[([\d;]+)m(.*?)\x1b\[0m/g, (_, codes, text) => {
    return `<tspan style="${styleOf(codes)}">${text}</tspan>`
  })

function draw(name, title, lines) {
  const columns = Math.max(...lines.map((line) => line.replace(/\x1b\[[\d;]*m/g, '').length))
  const [width, height] = [Math.ceil(columns * COLUMN), lines.length * ROW].map((size) => size + 2 * MARGIN)
  const rows = lines.map(
    (line, at) => `<text x="${MARGIN}" y="${MARGIN + 14 + at * ROW}" xml:space="preserve">${spans(line)}</text>`,
  )
  writeFileSync(
    join(ROOT, 'docs', name),
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" role="img" font-size="14" fill="#e6edf3"
font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace">
<title>${title}</title>
<rect width="100%" height="100%" rx="8" fill="#161b22"/>
${rows.join('\n')}
</svg>
`,
  )
}

draw('terminal.svg', 'The demo of lslog in a terminal', typed('node demo.js', join(ROOT, 'docs/examples')))

// The README's own script, in a project that has lslog installed.
const project = mkdtempSync(join(tmpdir(), 'lslog-'))
try {
  mkdirSync(join(project, 'node_modules/.bin'), { recursive: true })
  symlinkSync(ROOT, join(project, 'node_modules/lslog'))
  symlinkSync(join(ROOT, 'dist/cli.js'), join(project, 'node_modules/.bin/lslog'))
  const [source] = /^\/\/ sync\.mjs$.*?(?=^```)/ms.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))
  writeFileSync(join(project, 'sync.mjs'), source)
  const lines = ['node sync.mjs', 'npx lslog --tree sync.log'].flatMap((command) => typed(command, project))
  draw('tree.svg', 'The calls of a failed run, as a tree', lines)
} finally {
  rmSync(project, { recursive: true })
}
