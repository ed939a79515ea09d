// A client that costs far less than the server that it loads.
import { connect } from 'node:net'

const CONNECTIONS = 50
const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')

/** Makes that many requests to a loopback port, one at a time on each connection, and gives the nanoseconds taken. */
export async function load(port, requests) {
  let left = requests
  const keepBusy = () =>
    new Promise((resolve, reject) => {
      const next = () => (left-- > 0 ? socket.write(REQUEST) : resolve(socket.end()))
      const socket = connect(port, '127.0.0.1', next).on('error', reject)
      socket.on('data', (chunk) => chunk.latin1Slice(chunk.length - 2) === 'ok' && next())
    })
  const began = performance.now()
  await Promise.all(Array.from({ length: CONNECTIONS }, keepBusy))
  return (performance.now() - began) * 1e6
}
