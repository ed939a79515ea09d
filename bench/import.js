// Times the import of one package: node import.js NAME
const start = process.hrtime.bigint()
await import(process.argv[2])
const ns = Number(process.hrtime.bigint() - start)
process.getBuiltinModule('node:fs').writeSync(3, JSON.stringify({ ns }))
