// A queue of jobs may start one in the context of another. Traced calls then get the wrong parent.
import assert from 'node:assert/strict'
import { AsyncResource } from 'node:async_hooks'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { traced } from 'lslog/app'
import { memory } from 'lslog/outputs'
import pLimit from 'p-limit'
import pLimit3 from 'p-limit3'
import { quiet } from '../support/loggers.js'

/** For each job that goes through the queue, the caller that it seems to have. */
async function callersSeen(makeLimit, bind = (job) => job) {
  const kept = memory()
  const log = quiet({ outputs: [kept] })
  const limit = makeLimit(1)
  const job = traced(log.child('job'), () => nextTurn())
  const caller = traced(
    log,
    () => limit(bind(() => job())),
    (name) => ({ name }),
  )
  await Promise.all(['a', 'b', 'c'].map((name) => caller(name)))
  return kept.entries
    .filter(({ name, message }) => name === 'job' && message === 'start')
    .map(({ fields }) => fields.name)
}

test("p-limit runs each job in its caller's context", async () => {
  assert.deepEqual(await callersSeen(pLimit), ['a', 'b', 'c'])
})

test('p-limit 3 does not, unless the job is bound with AsyncResource.bind', async () => {
  assert.deepEqual(await callersSeen(pLimit3), ['a', 'a', 'a'])
  assert.deepEqual(await callersSeen(pLimit3, AsyncResource.bind), ['a', 'b', 'c'])
})
