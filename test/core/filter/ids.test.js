import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Logger } from 'lslog'
import { captureStderr, quiet, setEnv } from '../../support/loggers.js'
import { run } from '../../support/sandbox.js'

const IDS = ['db', 'net', 'fs']
const passing = (log) => IDS.filter((name) => log.id(name).info('m')).join()

test('a mask is a number or names, however they are typed', () => {
  for (const [mask, bits, names] of [
    ['db,fs', 5, 'db,fs'],
    [' "DB + Fs"\r', 5, 'db,fs'],
    ['-net', ~2, 'db,fs'],
    ['all,-db, - fs', ~5, 'net'],
    ['db,net,-db', 2, 'net'],
    ['net,4', 6, 'net,fs'],
    ['all', -1, 'db,net,fs'],
    ['none', 0, ''],
    [2, 2, 'net'],
  ]) {
    const log = quiet({ mask, ids: IDS })
    assert.deepEqual([log.mask(), passing(log), quiet({ ids: IDS }).mask(mask)], [bits, names, bits], `${mask}`)
  }
})

test('an entry shows the names of its id, and a field of that name is kept', () => {
  const log = quiet({ ids: { db: 1, net: 2, io: 3, fs: 4 } })
  assert.deepEqual(
    [1, 'NET', 'db+net', 'db,fs', 8, 9].map((id) => log.id(id).info('m')),
    ['m ids=db', 'm ids=net', 'm ids=io', 'm ids=db+fs', 'm', 'm ids=db'],
  )
  assert.equal(log.id('db').info('m', { ids: [7] }), 'm _ids=[7] ids=db')
  assert.equal(log.info('m', { ids: [7] }), 'm ids=[7]')
  assert.equal(log.child('c', { id: 'fs', format: 'json' }).info('m'), '{"msg":"m","ids":"fs"}')
  assert.equal(quiet().id(1).info('m', { ids: 1 }), 'm ids=1')
})

test("children inherit the names, and a child's own replace them", () => {
  const log = quiet({ ids: IDS })
  const child = log.child('c', { ids: ['gpu'] })
  assert.deepEqual([log.child('c').id('net').info('m'), child.id('gpu').info('m')], ['m ids=net', 'm ids=gpu'])
  assert.throws(() => child.id('net'), /invalid id 'net'; use .*\(all, none, gpu\)/)
})

test('log({ id }) takes names, and any other text is a field', () => {
  const log = quiet({ ids: IDS, mask: 'db' })
  assert.deepEqual(
    ['db', 'net', 'a81f', '1'].map((id) => log.log({ message: 'm', id })),
    ['m ids=db', undefined, 'm id=a81f', 'm id="1"'],
  )
  assert.equal(quiet().log({ message: 'm', id: 'none' }), 'm id=none')
})

test('wrong names are mistakes, which change nothing', () => {
  const many = Array.from({ length: 33 }, (_, i) => `n${i}`)
  const lists = [many, ['7'], ['0x1'], ['All'], ['none'], ['a,b'], ['a+b'], ['-a'], ['a b'], [''], [1], ['a', 'A']]
  for (const ids of [...lists, { a: 0 }, { a: 1.5 }, 'db', new Set('a')])
    assert.throws(() => new Logger({ ids }), /^TypeError: lslog: invalid/)
  assert.equal(quiet({ ids: many.slice(1) }).mask('n32') | 0, 1 << 31)
  const log = quiet({ ids: IDS, mask: 'db' })
  assert.throws(() => log.mask('net,dbb'), /invalid mask 'net,dbb'; use .*db, net, fs/)
  assert.equal(log.mask(), 1)
})

test('a clone from id() is a snapshot, and each call gives a new one', () => {
  const log = quiet({ ids: IDS })
  const db = log.id('db')
  log.id('db').level('off')
  assert.equal(log.id('db').info('m'), 'm ids=db')
  log.mask('net')
  assert.deepEqual([db.info('m'), log.id('db').info('m')], ['m ids=db', undefined])
})

test('in LS_MASK a logger passes over the names of others, and only a name that nobody has is warned of', (t) => {
  const stderr = captureStderr(t)
  const log = quiet({ ids: IDS, mask: 'fs' })
  const other = quiet({ ids: ['cpu', 'ram'], mask: 'ram' })
  setEnv(t, 'LS_MASK', '')
  const under = (text) => {
    process.env.LS_MASK = text
    return [passing(log), ['cpu', 'ram'].filter((name) => other.id(name).info('m')).join()]
  }
  assert.deepEqual(['net', 'db,cpu', '-net', 'all', 'none', '2'].map(under), [
    ['net', 'ram'],
    ['db', 'cpu'],
    ['db,fs', 'ram'],
    ['db,net,fs', 'cpu,ram'],
    ['', ''],
    ['net', 'ram'],
  ])
  assert.deepEqual(stderr, [])
  assert.deepEqual(['nett', 'nett'].map(under)[1], ['fs', 'ram'])
  assert.equal(stderr.length, 1)
  assert.match(stderr[0], /invalid LS_MASK 'nett'; use .*db, net.*It is ignored/)
})

test('in a run of masked calls, a change of either variable counts at once', (t) => {
  const db = quiet({ ids: IDS }).id('db')
  setEnv(t, 'LS_MASK', 'net')
  setEnv(t, 'LS_LEVEL', '')
  assert.deepEqual([db.info('m'), db.info('m')], [undefined, undefined])
  Object.assign(process.env, { LS_MASK: 'db', LS_LEVEL: 'warn' })
  assert.deepEqual([db.info('m'), db.warn('m')], [undefined, 'm ids=db'])
})

test('a chain of id() clones, and the values of keys seen once, are freed', async () => {
  const { stdout } = await run(
    `const clone = new Logger({ print: false })
    for (let i = 0; i < 50; i++) clone.warn('m', { ['user' + i]: Buffer.alloc(1e6, 97).toString().slice(0, 40) })
    for (let i = 0, chain = log; i < 100_000; i++) chain = chain.id(1)
    gc(); console.log(process.memoryUsage().heapUsed < 25e6)`,
    { flags: ['--expose-gc'] },
  )
  assert.equal(stdout, 'true\n')
})
