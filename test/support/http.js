import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import net from 'node:net'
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

/** As `serve`, for HTTP/2 without TLS. Gives a client session. */
export async function serveHttp2(t, handler) {
  const server = http2.createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`)
  t.after(() => {
    session.destroy()
    server.close()
  })
  return session
}

/** Sends text as it is, for what no client library would send. Gives the socket. */
export function sendRaw(url, text) {
  const socket = net.connect(new URL(url).port, '127.0.0.1')
  // The tests cut these connections on purpose.
  socket.on('error', () => {}).write(text)
  return socket
}

/** The text of a request with an id, and with a body that may be only the start of what it announces. */
export const rawRequest = (path, id, body = '', length = body.length) =>
  `${length ? 'POST' : 'GET'} ${path} HTTP/1.1\r\nHost: a\r\nX-Request-Id: ${id}\r\nContent-Length: ${length}\r\n\r\n${body}`
