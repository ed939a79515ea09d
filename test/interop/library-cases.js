// What real libraries hand to a logger. Each case makes the arguments of a call, against servers on the loopback address.
import { once } from 'node:events'
import http from 'node:http'
import net from 'node:net'
import Ajv from 'ajv'
import axios from 'axios'
import dayjs from 'dayjs'
import Decimal from 'decimal.js'
import { execa } from 'execa'
import express from 'express'
import got from 'got'
import { buildSchema, graphql } from 'graphql'
import Redis from 'ioredis'
import Joi from 'joi'
import * as yaml from 'js-yaml'
import jwt from 'jsonwebtoken'
import knex from 'knex'
import { DateTime, Duration } from 'luxon'
import moment from 'moment'
import mongoose from 'mongoose'
import nodeFetch from 'node-fetch'
import pg from 'pg'
import { DataTypes, Sequelize } from 'sequelize'
import superagent from 'superagent'
import WebSocket from 'ws'
import * as yup from 'yup'
import { z as z4 } from 'zod'
import { z as z3 } from 'zod3'
import { postgres, startPostgres } from './postgres.js'

export const SECRET = 'hunter2secret'
const AUTH = { authorization: `Bearer ${SECRET}` }

async function thrownBy(work) {
  try {
    await work()
  } catch (error) {
    return error
  }
  throw new Error('it did not throw')
}

async function listening(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.after(() => server.close().closeAllConnections?.())
  return server.address().port
}

const failing = async (t) => {
  const server = http.createServer((_req, res) => res.writeHead(503, { 'set-cookie': `id=${SECRET}` }).end('busy'))
  return `http://127.0.0.1:${await listening(t, server)}/orders`
}

/** The arguments of Sequelize's last call of `logging` during the work. */
async function sequelizeCall(t, work) {
  const { options } = await startPostgres(t, SECRET)
  let args
  const logging = (...given) => {
    if (given[0].includes('SELECT')) args = given
  }
  const sequelize = new Sequelize({ ...options, username: 'postgres', dialect: 'postgres', logging, pool: { max: 1 } })
  const User = sequelize.define('User', { name: DataTypes.STRING })
  const Task = sequelize.define('Task', { title: DataTypes.STRING })
  User.hasMany(Task)
  await sequelize.sync()
  await work({ sequelize, User, Task })
  t.after(() => sequelize.close())
  return args
}

const Person = mongoose.model('Person', new mongoose.Schema({ age: { type: Number, min: 18 }, tags: [String] }))

function recursiveUnion(z) {
  const json = z.lazy(() =>
    z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(json), z.record(z.string(), json)]),
  )
  const three = (make) => ({ a: make(), b: make(), c: make() })
  return json.safeParse(three(() => three(() => three(() => Symbol('bad'))))).error
}

/**
 * `facts` must be in the line, and the secret must not. The line is at most `most` characters, by default 5 times what
 * `console.log` writes or 4,000. `consoleLeaks` marks where `console.log` shows the secret, and lslog does not.
 */
export const CASES = {
  'axios: a failed request': {
    make: async (t) => [await thrownBy(async () => axios.post(await failing(t), { user: 'ann', password: SECRET }))],
    facts: ['AxiosError', '503', '/orders', 'ERR_BAD_RESPONSE'],
    redact: ['password'],
    most: 4000,
  },
  'axios: a failed form': {
    make: async (t) => [await thrownBy(async () => axios.post(await failing(t), `user=ann&password=${SECRET}`))],
    facts: ['user=ann&password=[FILTERED]'],
    redact: ['password'],
    most: 4000,
  },
  'got: a failed request': {
    make: async (t) => [await thrownBy(async () => got(await failing(t), { headers: AUTH, retry: 0 }))],
    facts: ['HTTPError', '503', 'ERR_NON_2XX_3XX_RESPONSE'],
  },
  'Sequelize: a query in a transaction': {
    skip: postgres.skip,
    make: (t) =>
      sequelizeCall(t, ({ sequelize, User }) => sequelize.transaction((transaction) => User.findAll({ transaction }))),
    facts: ['SELECT', '[Sequelize]'],
    most: 4000,
  },
  'Sequelize: a query with include': {
    skip: postgres.skip,
    make: (t) => sequelizeCall(t, ({ User, Task }) => User.findAll({ include: Task })),
    facts: ['LEFT OUTER JOIN'],
    most: 4000,
  },
  'pg: an error of an idle client in a pool': {
    skip: postgres.skip,
    async make(t) {
      const { options, stop } = await startPostgres(t, SECRET)
      const pool = new pg.Pool(options)
      await pool.query('select 1')
      const [[error]] = await Promise.all([once(pool, 'error'), stop()])
      return [error]
    },
    facts: ['terminating connection', '57P01', '[Client]'],
    most: 2000,
  },
  'knex: a bad query': {
    skip: postgres.skip,
    async make(t) {
      const db = knex({ client: 'pg', connection: (await startPostgres(t, SECRET)).options, pool: { min: 0, max: 1 } })
      return [await thrownBy(() => db('nowhere').select()).finally(() => db.destroy())]
    },
    facts: ['DatabaseError', 'does not exist', '42P01'],
  },
  'zod 3: a recursive union': { make: () => [recursiveUnion(z3)], facts: ['ZodError', 'invalid_union'] },
  'zod 4: a recursive union': { make: () => [recursiveUnion(z4)], facts: ['ZodError', 'invalid_union'] },
  'zod 4: a wrong type': {
    make: () => [z4.object({ age: z4.number() }).safeParse({ age: 'x' }).error],
    facts: ['expected number', 'age'],
  },
  'graphql: an unknown field': {
    async make() {
      const schema = buildSchema('type Query { user(token: String): String }')
      return (await graphql({ schema, source: `{ user(token: "${SECRET}") nope }` })).errors
    },
    facts: ['GraphQLError', 'nope', 'column'],
  },
  'ws: an error event': {
    async make(t) {
      const socket = new WebSocket((await failing(t)).replace('http', 'ws'), { headers: AUTH })
      return ['socket failed', await new Promise((resolve) => socket.addEventListener('error', resolve))]
    },
    facts: ['Unexpected server response: 503'],
    consoleLeaks: true,
  },
  'mongoose: a failed validation': {
    make: () => [new Person({ age: 3 }).validateSync()],
    facts: ['ValidationError', 'minimum allowed value'],
  },
  'mongoose: a document': {
    make: () => ['saved', { person: new Person({ age: 30, tags: ['new'] }) }],
    facts: ['"age":30', '"tags":["new"]'],
  },
  'Luxon: invalid values': {
    make: () => ['due', { at: DateTime.fromISO('nonsense'), within: Duration.invalid('why') }],
    facts: ['Invalid DateTime', 'Invalid Duration'],
  },
  'dayjs and moment: invalid values': {
    make: () => ['due', { a: dayjs('nonsense'), b: moment.invalid() }],
    facts: ['Invalid Date', 'Invalid date'],
  },
  'fetch: a response and a request': {
    async make(t) {
      const request = new Request(`${await failing(t)}?key=${SECRET}`, { method: 'POST', headers: AUTH })
      return ['failed', { request, response: await fetch(request) }]
    },
    facts: ['[Request POST http://127.0.0.1:', '/orders 503]'],
    consoleLeaks: true,
  },
  'node-fetch: a response': {
    make: async (t) => ['failed', await nodeFetch(await failing(t), { headers: AUTH })],
    facts: ['/orders 503]'],
    consoleLeaks: true,
  },
  'superagent: a failed request': {
    make: async (t) => [await thrownBy(async () => superagent.get(await failing(t)).set(AUTH))],
    facts: ['Service Unavailable', '503'],
    consoleLeaks: true,
  },
  'body-parser: broken JSON': {
    async make(t) {
      const app = express().use(express.json())
      const failed = new Promise((resolve) => app.use((error, _req, res, _next) => resolve(error, res.end())))
      const headers = { 'content-type': 'application/json' }
      const body = `{"password":"${SECRET}","user":"ann and a long name",}`
      await fetch(`http://127.0.0.1:${await listening(t, http.createServer(app))}`, { method: 'POST', headers, body })
      return [await failed]
    },
    facts: ['SyntaxError', 'entity.parse.failed', '400'],
    redact: ['password'],
  },
  'ioredis: a refused command': {
    async make(t) {
      const server = net.createServer((socket) => socket.on('data', () => socket.write('-WRONGTYPE not a list\r\n')))
      const options = { host: '127.0.0.1', enableReadyCheck: false, disableClientInfo: true, protocol: 2 }
      const redis = new Redis({ ...options, port: await listening(t, server) })
      return [await thrownBy(() => redis.lpush('jobs', 1)).finally(() => redis.disconnect())]
    },
    facts: ['ReplyError', 'WRONGTYPE', 'lpush'],
  },
  'execa: a failed command': {
    make: async () => [await thrownBy(() => execa('sh', ['-c', 'echo oops >&2; exit 3'], { env: { KEY: SECRET } }))],
    facts: ['ExecaError', 'exitCode', 'oops'],
  },
  'ajv: a failed validation': {
    make: async () => [await thrownBy(() => new Ajv().compile({ $async: true, type: 'number' })('x'))],
    facts: ['ValidationError', 'must be number'],
  },
  'joi: a failed validation': {
    make: () => [Joi.object({ age: Joi.number(), password: Joi.any() }).validate({ age: 'x', password: SECRET }).error],
    facts: ['ValidationError', 'number.base'],
    redact: ['password'],
  },
  'yup: a failed validation': {
    make: async () => [
      await thrownBy(() => yup.object({ age: yup.number().min(18) }).validate({ age: 3, password: SECRET })),
    ],
    facts: ['ValidationError', 'greater than or equal to 18'],
    redact: ['password'],
  },
  'js-yaml: a syntax error': {
    make: async () => [await thrownBy(() => yaml.load('a: [1\nb: 2'))],
    facts: ['YAMLException', '(2:1)'],
  },
  'jsonwebtoken: an expired token': {
    make: async () => [await thrownBy(() => jwt.verify(jwt.sign({ exp: 1 }, SECRET), SECRET))],
    facts: ['TokenExpiredError', '1970-01-01T00:00:01.000Z'],
  },
  'decimal.js: a number': { make: () => ['total', new Decimal('0.1').plus('0.2')], facts: ['total 0.3'] },
}
