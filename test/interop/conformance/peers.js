// The servers that a case may send to. Each gives its `port`, and a function that tells what it has received.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { tcpServer, udpServer } from '../../support/syslog-server.js'

const syslogOver = (listen) => async (t) => {
  const { port, messages } = await listen(t)
  // The rest of the header holds the time, the machine's name and the process id.
  return { port, received: () => messages.map((message) => `${message}`.replace(/1 .*? - - /, ' ')) }
}

/** It is late to start reading, so that a sender of megabytes has to wait. */
async function slowTcpServer(t) {
  const server = await tcpServer(t, { stalled: true })
  const timer = setInterval(() => {
    for (const socket of server.sockets) setTimeout(() => socket.resume(), 200)
  }, 100)
  t.after(() => clearInterval(timer))
  return server
}

async function collector(t) {
  const records = []
  const server = createServer(async (request, response) => {
    const { resourceLogs } = await json(request)
    records.push(...resourceLogs.flatMap(({ scopeLogs }) => scopeLogs).flatMap(({ logRecords }) => logRecords))
    response.setHeader('content-type', 'application/json').end('{}')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.after(() => server.close())
  const received = () => records.map(({ severityText, body }) => `${severityText} ${body.stringValue}`)
  return { port: server.address().port, received }
}

export const PEERS = {
  udp: syslogOver(udpServer),
  tcp: syslogOver(tcpServer),
  'slow tcp': syslogOver(slowTcpServer),
  otlp: collector,
}
