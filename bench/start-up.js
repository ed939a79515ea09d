// Times a module of first-line/ from its import to its first line: node start-up.js NAME
const start = process.hrtime.bigint()
await import(`./first-line/${process.argv[2]}.js`)
const ns = Number(process.hrtime.bigint() - start)
process.getBuiltinModule('node:fs').writeSync(3, JSON.stringify({ ns }))
