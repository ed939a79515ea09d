import { once } from 'node:events'
import http from 'node:http'
import { buffer } from 'node:stream/consumers'
import { memory } from 'lslog/outputs'
import { quiet } from './loggers.js'

/** Serves on a loopback port for the length of the test, and gives the server's URL. */
export async function serve(t, handler) {
  const server = http.createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  t.after(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

/** Unlike `fetch`, it leaves the headers and the body as they were sent. */
export async function request(url, { body, ...options } = {}) {
  const [response] = await once(http.request(url, options).end(body), 'response')
  const bytes = await buffer(response)
  return {
    status: response.statusCode,
    message: response.statusMessage,
    headers: response.headers,
    bytes,
    text: `${bytes}`,
  }
}

export function observed(options) {
  const kept = memory()
  return { log: quiet({ level: 'info', outputs: [kept], ...options }), ...kept }
}
