// Sends 20,000 mixed requests to the frameworks, and prints what was logged: node --expose-gc soak.js
import { once } from 'node:events'
import http from 'node:http'
import { setTimeout as delay } from 'node:timers/promises'
import { Logger } from 'lslog'
import { inPageLogs, requestLogger } from 'lslog/http'
import { rawRequest, request, sendRaw } from '../support/http.js'
import { FRAMEWORKS } from './frameworks.js'

const REQUESTS = 20_000
const WARM_UP = 5000
const CLIENTS = 5

const timesLogged = new Uint8Array(REQUESTS)
const outcomes = {}
const tally = (counts, key) => Object.assign(counts, { [key]: (counts[key] ?? 0) + 1 })
function write({ message, fields }) {
  if (fields.url === undefined) return
  timesLogged[fields.reqId]++
  tally(outcomes, `${fields.url} ${message} ${fields.status}`)
}
const log = new Logger({ level: 'info', backlog: 100, print: false, outputs: [{ write }] })

const onArrival = new Map()
async function route(req, res) {
  log.debug('routing')
  if (req.url === '/throw') throw new Error('boom')
  if (req.url === '/hang') await once(res, 'close')
  if (req.url === '/queued') onArrival.get(req.headers['x-request-id'])()
  if (req.url === '/upload') for await (const _ of req) break
  return '<body></body>'
}

const middlewares = [requestLogger(log, { detail: true }), inPageLogs({ enabled: true })]
const servers = Object.values(FRAMEWORKS).map((listen) => http.createServer(listen(middlewares, route)))
await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')))
const agent = new http.Agent({ keepAlive: true })

/** One request of each of the five kinds. */
async function visit(url, first) {
  const [page, thrown, upload, hang, queued] = [0, 1, 2, 3, 4].map((step) => `${first + step}`)
  await request(`${url}/page`, { agent, headers: { 'x-request-id': page } })
  await request(`${url}/throw`, { agent, headers: { 'x-request-id': thrown } })
  const uploader = sendRaw(url, rawRequest('/upload', upload, 'start', 1e6))
  await once(uploader, 'data')
  uploader.destroy()
  const impatient = sendRaw(url, rawRequest('/hang', hang) + rawRequest('/queued', queued))
  await new Promise((resolve) => onArrival.set(queued, resolve))
  onArrival.delete(queued)
  impatient.destroy()
}

let sent = 0
/** Sends requests up to that number, and gives the size of the heap once their connections are gone. */
async function heapAfter(requests) {
  const client = async () => {
    while (sent < requests) {
      const first = sent
      sent += 5
      await visit(`http://127.0.0.1:${servers[(first / 5) % servers.length].address().port}`, first)
    }
  }
  await Promise.all(Array.from({ length: CLIENTS }, client))
  for (const server of servers) server.closeAllConnections()
  agent.destroy()
  // Hono keeps an unread upload for half a second.
  await delay(1000)
  globalThis.gc()
  await delay(10)
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

const warm = await heapAfter(WARM_UP)
const growth = (await heapAfter(REQUESTS)) - warm
for (const server of servers) server.close()
console.log(JSON.stringify({ counts: timesLogged.reduce(tally, {}), outcomes, growth }))
