// The cases that time a request to Fastify. Each contender is the arguments of server.js.
import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { splitContender } from './earlier.js'
import { load } from './load.js'
import { countLines, expectLines, inFolder, start } from './processes.js'

const WARM_UP = 15_000
const SLICES = 10
const SLICE = 1000

const serving = (mode) => ({ contenders: { lslog: ['lslog', mode], pino: ['pino', mode] } })

export const SERVERS = {
  'a Fastify request': serving('sync'),
  'a Fastify request, batched': serving('batched'),
}

/** One round: the servers are loaded in turn, a slice at a time. Gives each one's nanoseconds a request. */
export function serverRound(title, { contenders }, names) {
  return inFolder(async (folder) => {
    const servers = []
    for (const name of names) {
      const [contender, build] = splitContender(name)
      const child = start(process.execPath, ['server.js', ...contenders[contender], join(folder, name)], {
        BENCH_BUILD: build,
      })
      const { port } = await child.reply()
      await load(port, WARM_UP)
      servers.push({ name, child, port, ns: 0 })
    }
    for (let slice = 0; slice < SLICES; slice++) {
      for (const server of servers) server.ns += await load(server.port, SLICE)
    }
    for (const { name, child } of servers) {
      await child.end()
      // Fastify logs its address, then two lines a request.
      expectLines(
        await countLines(createReadStream(join(folder, name))),
        1 + 2 * (WARM_UP + SLICES * SLICE),
        `${title}, ${name}`,
      )
    }
    return servers.map(({ ns }) => ns / (SLICES * SLICE))
  })
}
