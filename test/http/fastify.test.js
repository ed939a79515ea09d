import assert from 'node:assert/strict'
import { test } from 'node:test'
import { fastifyLogger } from 'lslog/http'
import { observed } from '../support/http.js'
import { errorAt, throwing } from '../support/loggers.js'

test("the adapter takes pino's calls, with serializers on fields and bindings", () => {
  const { log, entries } = observed({ display: { proc: true } })
  const serializers = { user: (user) => user.id, bad: throwing('no') }
  const child = fastifyLogger(log)
    .child({ user: { id: 1 } }, { serializers })
    .child({ b: 2 })
  child.info({ bad: 1 }, 'done')
  child.warn({ user: { id: 2 } }, 'got %d', 3)
  child.fatal({ err: errorAt('boom') }, undefined)
  child.error('plain')
  child.trace({ user: null }, 'hidden')
  child.silent('never')
  assert.deepEqual(
    entries.map(({ level, message, fields, error }) => [level, message, fields, error?.message]),
    [
      [6, 'done', { user: 1, b: 2, bad: '[Thrown: no]' }, undefined],
      [4, 'got 3', { b: 2, user: 2 }, undefined],
      [2, 'boom', { user: 1, b: 2 }, 'boom'],
      [3, 'plain', { user: 1, b: 2 }, undefined],
    ],
  )
  assert.match(entries[0].caller.file, /fastify\.test\.js$/)
})

test("its level has pino's names, and a child's is its own", () => {
  const adapter = fastifyLogger(observed().log)
  const levels = Object.keys(adapter.levels.values).map((level) => adapter.child({}, { level }).level)
  assert.deepEqual(
    [levels.join(), adapter.child({}, { level: '' }).level],
    ['debug,debug,info,warn,error,fatal,silent', 'info'],
  )
})
