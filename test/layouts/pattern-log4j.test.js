// A pattern means what it does in log4j 2, is refused, or gets one warning. Meanings are as in log4j 2.19.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pattern } from 'lslog/layouts'
import { captureStderr, fixClock, quiet } from '../support/loggers.js'

const lineOf = (source, fields = { u: 1, v: 'x y' }) =>
  quiet({ name: 'app.db', format: pattern(source) }).error('hello', fields)

function assertLines(t, cases) {
  const stderr = captureStderr(t)
  assert.deepEqual(Object.fromEntries(Object.keys(cases).map((source) => [source, lineOf(source)])), cases)
  assert.deepEqual(stderr, [])
}

/** Asserts that each pattern gives its line and, however often it is set up, one warning. */
function assertWarnings(t, cases) {
  const stderr = captureStderr(t)
  for (const [source, line, warning] of cases) {
    assert.deepEqual([lineOf(source), lineOf(source)], [line, line])
    assert.deepEqual(stderr.splice(0), [`lslog: ${warning}\n`])
  }
}

test("each of log4j's conversions that lslog lacks is refused, or named in one warning", (t) => {
  const stderr = captureStderr(t)
  const refused = `C K N NDC T x u i t tn tp tid sn ex xEx enc encode endOfBatch equals equalsIgnoreCase exception fqcn
    highlight index sequenceNumber spanId style thread threadId threadName threadPriority throwable traceFlags traceId
    uuid v1Level variablesNotEmpty varsNotEmpty xException xThrowable black blue green white yellow`
  const warned = `class cyan magenta map MAP marker markerSimpleName maxLen maxLength nano ndc notEmpty properties red
    repeat replace rEx rException rThrowable`
  for (const name of refused.split(/\s+/)) assert.throws(() => pattern(`%${name}`), /invalid conversion/, name)
  for (const name of warned.split(/\s+/)) {
    pattern(`%-5${name}{x}`)
    assert.deepEqual(stderr.splice(0), [`lslog: there is no conversion %${name}; it is read as %${name[0]} and text\n`])
  }
})

test('a missing conversion is noticed with text straight after it', (t) => {
  assertWarnings(t, [['%caller_1', 'app.dballer_1', 'there is no conversion %caller; it is read as %c and text']])
})

test('a width that starts with 0 pads with zeros, but only on the left', (t) => {
  assertLines(t, { '%08c|%008c|%010.8c|%-08c|%0c': '00app.db|00app.db|0000app.db|app.db  |app.db' })
  assert.match(lineOf('%05L'), /^0000\d$/)
})

test('text that is cut is not padded', (t) => {
  assertLines(t, { '%-6.1p|%6.-2p|%08.3c|%8.6c|%.0c|%.-0c|': 'R|ER|.db|  app.db|||' })
})

test('a backslash escapes as in log4j', (t) => {
  const source = String.raw`a\tb\nc\rd\fe\bf\\g\"h\'i\\t`
  assertLines(t, { [source]: 'a\tb\nc\rd\fe\bf\\g"h\'i\\t' })
})

test('a backslash that escapes nothing stays, with a warning if log4j would drop it', (t) => {
  assertLines(t, { '%c\\%p': 'app.db\\ERROR' })
  assertWarnings(t, [['a\\qb', 'a\\qb', '\\q in a pattern is not known, and is written as it is']])
})

test('a final newline ends the line once, however it is written', (t) => {
  assertLines(t, { '%c%n': 'app.db', '%c\\n': 'app.db', '%c.\n': 'app.db.', '%c\\n%n': 'app.db\n' })
})

test('%X with several keys lists those that the entry has', (t) => {
  assertLines(t, {
    '%X{u,v} %mdc{v, none ,u}': '{u=1, v=x y} {v=x y, u=1}',
    '%X{a,toString} %X{u,}': '{} {u=1}',
  })
  assert.equal(lineOf('%X{u,v}', { u: 'a\nb', v: undefined }), '{u=a\\nb}')
})

test("a level's options may have spaces, capitals and a length of 0", (t) => {
  assertLines(t, {
    '%p{ERROR = Oops , WARN=W}|%p{ length = 2 }|%p{ERROR=a b,}': 'Oops|ER|a b',
    '%p{lowerCase=TRUE}|%p{length=0}|': 'error||',
  })
})

test('in a date, XXX is Z in UTC, and two quotes within quoted text are one', (t) => {
  fixClock(t)
  assertLines(t, {
    '%d{XXX Z}{UTC}': 'Z +0000',
    '%d{ISO8601_OFFSET_DATE_TIME_HHCMM}{UTC}': '2026-03-17T16:49:32,491+00:00',
    "%d{hh 'o''clock' '''' 'a''' '''b'}{UTC}": "04 o'clock '' a' 'b",
  })
})

test('an option that a conversion does not take is text, with one warning', (t) => {
  fixClock(t)
  const unknown = (text) => `${text} in a pattern is not known, and is written as it is`
  assertWarnings(t, [
    ['%d{MMM}{UTC}{de-DE}', 'Mar{de-DE}', unknown('{de-DE}')],
    ['%c{1}{2}', 'db{2}', unknown('{2}')],
    ['%pid{no id}', `${process.pid}{no id}`, unknown('{no id}')],
    ['%p{WARN, ERROR}', 'ERROR{WARN, ERROR}', unknown('{WARN, ERROR}')],
    ['%c{1', 'app.db{1', unknown('{1')],
  ])
  assertLines(t, { '%%{x} %p{%c} %p{"a":1}': '%{x} ERROR{app.db} ERROR{"a":1}' })
})

test('a lookup is text, with one warning', (t) => {
  const lookup = `\${env:USER}`
  assertWarnings(t, [
    [`${lookup} %c`, `${lookup} app.db`, `${lookup} in a pattern is not known, and is written as it is`],
  ])
})

test('all that is wrong with one pattern is said in one line', (t) => {
  const stderr = captureStderr(t)
  pattern(String.raw`%replace{%logger %msg}{\.}{/}`)
  assert.deepEqual(stderr, [
    'lslog: there is no conversion %replace; it is read as %r and text. \\. in a pattern is not known, and is written as it is\n',
  ])
})

test("a logger's name is shortened as the manuals of log4j and Logback say", () => {
  const cases = {
    '%c{1}': 'Pool',
    '%c{ 2 }': 'db.Pool',
    '%logger{36}': 'shop.orders.store.db.Pool',
    '%logger{0} %lo{0} %c{0}': 'Pool Pool Pool',
    '%c{-1}': 'orders.store.db.Pool',
    '%c{-4}': 'Pool',
    '%c{-5} %c{-0} %c{}': 'shop.orders.store.db.Pool shop.orders.store.db.Pool shop.orders.store.db.Pool',
    '%c{1.} %logger{1.}': 's.o.s.d.Pool s.o.s.d.Pool',
    '%c{3.}': 'sho.ord.sto.db.Pool',
    '%c{.}': '....Pool',
    '%c{1.1.~.~}': 's.o.~.~.Pool',
    '%c{1~.2~}': 's~.or~.st~.db.Pool',
    '%c{*.1}': 'shop.o.s.d.Pool',
    '%c{1.1.1.*}': 's.o.s.db.Pool',
    '%c{1.3*} %c{1.3.*}': 's.o.store.db.Pool s.o.store.db.Pool',
    '%c{1.8.*}': 'shop.orders.store.db.Pool',
    '%-14c{1.}|%.6c{1.}': 's.o.s.d.Pool  |d.Pool',
  }
  const shortened = (source) => quiet({ name: 'shop.orders.store.db.Pool', format: pattern(source) }).info()
  assert.deepEqual(Object.fromEntries(Object.keys(cases).map((source) => [source, shortened(source)])), cases)
})

test('a name with one part or none is not shortened, and no character is cut in half', () => {
  const format = pattern('%c{1.}|%c{-1}|%c{0}|%c{1.2*}')
  assert.deepEqual(
    ['app', '', '😀x.a\nb'].map((name) => quiet({ name, format }).info()),
    ['app|app|app|app', '|||', '😀.a\\nb|a\\nb|a\\nb|😀x.a\\nb'],
  )
})

test('what is no way to shorten a name throws', () => {
  for (const option of ['x', '-', '1,2', '12.', '-1.', 'ab.']) {
    assert.throws(() => pattern(`%c{${option}}`), {
      message: `lslog: invalid number of parts '${option}'; use a number as in %c{2} or %c{-1}, or a length for each part as in %c{1.}`,
    })
  }
})
