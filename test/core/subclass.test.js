import assert from 'node:assert/strict'
import { test } from 'node:test'
import { transformSync } from 'esbuild'
import { Logger } from 'lslog'
import { withLabels } from 'lslog/app'
import { folder, launch } from '../support/sandbox.js'

const OPTIONS = { name: 'app', print: false, display: { time: false }, ids: ['db'] }

class AppLog extends Logger {
  prefix = '!'

  constructor(made = []) {
    super(OPTIONS)
    made.push(this)
    this.db = this.child('db')
  }

  warn(...args) {
    return super.warn(this.prefix, ...args)
  }

  write(text) {
    return super.write(text.toUpperCase())
  }

  audit(what) {
    return this.warn('audit', what)
  }
}

test('an override is called, also detached, and reaches the method that it overrides', () => {
  for (const log of [new AppLog(), new AppLog().child()]) {
    const { warn, write } = log
    assert.deepEqual(
      [log.warn('a'), warn('b'), log.write('c'), write('d'), log.write('e'), log.error('f'), log.mark()],
      [
        '[warning][app] ! a',
        '[warning][app] ! b',
        '[notice][app] C',
        '[notice][app] D',
        '[notice][app] E',
        '[error][app] f',
        '[notice][app] -- MARK --',
      ],
    )
  }
})

test('child and id give the same class, with its instance fields, and do not run its constructor again', () => {
  const made = []
  const log = new AppLog(made)
  log.prefix = '>'
  const clone = log.child('a').id('db').child({ n: 1 })
  assert.deepEqual([clone instanceof AppLog, clone.db, made], [true, log.db, [log]])
  clone.prefix = '#'
  assert.deepEqual(
    [clone.audit('x'), log.audit('y')],
    ['[warning][app.a] # audit x n=1 ids=db', '[warning][app] > audit y'],
  )
})

test("a spy sees an override's calls, and stays with its own logger", (t) => {
  const log = new AppLog()
  const spy = t.mock.method(log, 'warn')
  assert.deepEqual(
    [log.audit('a'), log.child('c').audit('b')],
    ['[warning][app] ! audit a', '[warning][app.c] ! audit b'],
  )
  assert.equal(spy.mock.callCount(), 1)
})

const COUNTING = `class Counting extends Logger {
  #count = 0
  shout = (text) => this.error(text.toUpperCase())
  error = (...args) => super.error('!', ...args)
  warn(...args) { return super.warn(++this.#count, ...args) }
  get count() { return this.#count }
}`
for (const target of ['esnext', 'es2021']) {
  test(`private members and arrow functions work in a child, and log under its name, as ${target}`, () => {
    const Counting = new Function('Logger', `${transformSync(COUNTING, { target }).code}; return Counting`)(Logger)
    const log = new Counting(OPTIONS)
    const grandchild = log.child('a').child('b')
    assert.deepEqual(
      [log.warn('x'), grandchild.warn('y'), grandchild.shout('z'), log.shout('z'), grandchild.count],
      ['[warning][app] 1 x', '[warning][app.a.b] 2 y', '[error][app.a.b] ! Z', '[error][app] ! Z', 2],
    )
  })
}

test('withLabels keeps the class, and a label may still take the name of a level', () => {
  const log = withLabels(new AppLog(), { trace: 'error' }, { other: 'error' }).child('c')
  assert.deepEqual(
    [log.audit('a'), log.trace('b'), log.deploy('c')],
    ['[warning][app.c] ! audit a', '[trace][app.c] b', '[deploy][app.c] c'],
  )
})

test("a stub on an instance is not its children's, and neither a frozen parent nor a WeakMap makes a child throw", () => {
  const stubbed = Object.assign(new AppLog(), { warn: () => {} })
  const prefixes = new WeakMap()
  class Prefixed extends Logger {
    warn(text) {
      return super.warn(prefixes.get(this).text, text)
    }
  }
  const [plain, frozen] = [new Prefixed(OPTIONS), Object.freeze(new Prefixed(OPTIONS))]
  for (const log of [plain, frozen]) prefixes.set(log, { text: '!' })
  assert.deepEqual(
    [stubbed.child('c').warn('m'), plain.child('b').child('c').warn('m'), frozen.child().warn('m')],
    ['[warning][app.c] ! m', '[warning][app.b.c] ! m', '[warning][app] ! m'],
  )
})

test('a method that only mentions a name such as _privateTag runs on the child', () => {
  class Tagged extends Logger {
    _privateTag = 'parent'
    tagged() {
      return this.warn(this._privateTag)
    }
  }
  const child = Object.assign(new Tagged(OPTIONS).child('c'), { _privateTag: 'child' })
  assert.equal(child.tagged(), '[warning][app.c] child')
})

test('a logger is an instance of Logger whether import or require loaded lslog first, and of no subclass', async () => {
  const cwd = folder()
  const source = `const required = require('lslog')
    import('lslog').then(({ Logger, log }) => {
      class Sub extends Logger {}
      const values = [log, log.child('c'), new required.Logger(), new Sub(), {}, null, 7]
      console.log(values.map((value) => +(value instanceof Logger)).join(''), log instanceof Sub, new Sub() instanceof Sub)
    })`
  assert.equal((await launch(process.execPath, ['-e', source], { cwd }).done).stdout, '1111000 false true\n')
})
