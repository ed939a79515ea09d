// A web server that logs its requests. With NODE_ENV=development, each page shows its own entries.
import { createServer } from 'node:http'
import { Logger } from 'lslog'
import { inPageLogs, requestLogger } from 'lslog/http'

const log = new Logger({ name: 'web', level: 'info' })
const logRequest = requestLogger(log)
const showLog = inPageLogs({ enabled: process.env.NODE_ENV === 'development' })

function home(res) {
  // It gets the request's id without being handed the request.
  log.child(home).debug('rendering')
  res.setHeader('Content-Type', 'text/html')
  res.end('<!doctype html><title>Hello</title><h1>Hello</h1>')
}

const server = createServer((req, res) => logRequest(req, res, () => showLog(req, res, () => home(res))))
server.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  log.info(`listening on http://127.0.0.1:${server.address().port}`)
})
