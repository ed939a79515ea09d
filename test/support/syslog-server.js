import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer } from 'node:net'

export async function udpServer(t, address = '127.0.0.1') {
  const messages = []
  const socket = createSocket(address === '::1' ? 'udp6' : 'udp4').on('message', (message) => messages.push(message))
  await once(socket.bind(0, address), 'listening')
  t.after(() => socket.close())
  return { messages, port: socket.address().port }
}

/** Reads messages framed by their length, as RFC 6587 has it. A stalled server accepts, and reads nothing. */
export async function tcpServer(t, { port = 0, stalled = false } = {}) {
  const messages = []
  const sockets = []
  const server = createServer({ pauseOnConnect: stalled }, (socket) => {
    sockets.push(socket)
    let rest = Buffer.alloc(0)
    socket.on('error', () => {})
    socket.on('data', (chunk) => {
      rest = Buffer.concat([rest, chunk])
      for (let start = rest.indexOf(32) + 1; start > 0; start = rest.indexOf(32) + 1) {
        const end = start + Number(rest.subarray(0, start))
        if (end > rest.length) break
        messages.push(`${rest.subarray(start, end)}`)
        rest = rest.subarray(end)
      }
    })
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  const stop = () => {
    for (const socket of sockets) socket.destroy()
    return new Promise((resolve) => server.close(resolve))
  }
  t.after(stop)
  return { messages, sockets, stop, port: server.address().port }
}

/** A port of this machine that the test has just had, and that nothing listens on. */
export async function freePort(t) {
  const { port, stop } = await tcpServer(t)
  await stop()
  return port
}

/** The entries' texts, from those of their messages. */
export const joinParts = (texts) =>
  texts
    .join('\0')
    .replaceAll('\ufeff', '')
    .replace(/\[Continues\]\0\[Continued \d+\] /g, '')
    .split('\0')
