// From the arguments of a call to pino, to those of the same call to lslog.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { copyFields, isError, isPlainObject } from '../../core/internal.js'
import { attempt } from '../attempt.js'
import { disarmPromise } from '../guarded.js'
import type { Censor } from './censor.js'

export type Serializers = Record<string, (value: never) => unknown>
export type Fields = Record<string, unknown>
type Request = IncomingMessage & Partial<Record<'id' | 'query' | 'params' | 'originalUrl' | 'raw', unknown>>

/** What a pino logger does to the arguments of each call. */
export interface Transforms {
  /** Without a prototype, so that a field named `constructor` has none. */
  readonly serializers: Serializers
  readonly censors: readonly Censor[]
  readonly msgPrefix: string | undefined
}

/** It changes the list, which must be the call's own. */
export function adaptArguments(args: unknown[], transforms: Transforms): unknown[] {
  const given = args[0] === undefined || (args[0] === null && args.length > 1) ? {} : fieldsIn(args[0])
  if (given === undefined) return adaptMessage(args, 0, transforms)

  const hasMessage = args[1] !== undefined || args.length > 2
  const implied = hasMessage ? undefined : takeMessage(given)
  const fields = transformFields(given, transforms)
  args[0] = fields
  const adapted = hasMessage ? adaptMessage(args, 1, transforms) : [fields, ...impliedArguments(implied, transforms)]
  if (fields.err !== undefined && isError(fields.err)) {
    // Before the message, where it cannot fill a `%s` that came from the error's own text.
    const { err, ...others } = fields
    adapted.splice(0, 1, others, err)
  }
  return adapted
}

/** Applies the serializers, then `redact`. It may change the object. */
export function transformFields(fields: Fields, { serializers, censors }: Transforms): Fields {
  let hasUndefined = false
  for (const key in fields) {
    if (!Object.prototype.hasOwnProperty.call(fields, key)) continue
    const serializer = serializers[key]
    if (serializer && fields[key] !== undefined) fields[key] = serialize(serializer, fields[key])
    hasUndefined ||= fields[key] === undefined
  }
  if (censors.length === 0 && !hasUndefined) return fields
  const censored = censor(fields, censors) as Fields
  return Object.fromEntries(Object.entries(censored).filter(([, value]) => value !== undefined))
}

const serialize = (serializer: Serializers[string], value: unknown): unknown =>
  attempt(() => {
    const result = serializer(value as never)
    disarmPromise(result)
    return result
  })

const censor = (value: unknown, censors: readonly Censor[]): unknown =>
  censors.reduce((result, apply) => apply(result), value)

/** The fields that a first argument stands for. A list, a Map or a Date has none, and is shown in the message. */
function fieldsIn(first: unknown): Fields | undefined {
  if (typeof first !== 'object' || first === null) return undefined
  return wrapped(first) ?? (isPlainObject(first) || holdsFields(first) ? copyFields(first) : undefined)
}

/** pino puts an error, a request or a response under a key of its own. */
export function wrapped(object: object): Fields | undefined {
  const isPlain: boolean = isPlainObject(object)
  if (!isPlain && isError(object)) return { err: object }
  try {
    const { method, headers, socket, setHeader } = object as Fields
    // A request whose body was given up on has a null socket.
    if (method && headers && socket !== undefined) return { req: requestFacts(object as Request) }
    if (typeof setHeader === 'function') return { res: responseFacts(object as ServerResponse) }
  } catch {
    // A getter threw, which a copy will show.
  }
  return undefined
}

function holdsFields(object: object): boolean {
  try {
    if (Array.isArray(object) || ArrayBuffer.isView(object)) return false
    return Object.keys(object).length > 0 || Object.prototype.toString.call(object) === '[object Object]'
  } catch {
    // A proxy threw, which a copy will show.
    return true
  }
}

/** What pino gives the `req` serializer for a request passed by itself. */
function requestFacts(req: Request): object {
  const { id, method, query, params, headers, socket } = req
  const { remoteAddress, remotePort } = socket ?? {}
  const facts = { id, method, url: req.originalUrl ?? req.url, query, params, remoteAddress, remotePort }
  return forSerializers(facts, headers, req.raw ?? req)
}

const responseFacts = (res: ServerResponse): object =>
  forSerializers({ statusCode: res.headersSent ? res.statusCode : null }, res.getHeaders?.(), res)

/** Headers hold credentials, so they are written only if a serializer picks them. */
const forSerializers = (facts: object, headers: unknown, raw: unknown): object =>
  Object.defineProperties(facts, { headers: { value: headers }, raw: { value: raw } })

/** The message of a call that gave none: its `msg`, which is then no field, or its error's. */
function takeMessage(fields: Fields): unknown {
  const { msg } = fields
  if (msg === undefined) return errorMessageIn(fields)
  delete fields.msg
  return msg
}

export const errorMessageIn = (fields: { err?: unknown }): unknown =>
  attempt(() => (fields.err as Error | undefined)?.message) || undefined

function impliedArguments(message: unknown, transforms: Transforms): unknown[] {
  if (message === undefined) return []
  const transformed = transformMessage(message, transforms)
  return [typeof transformed === 'object' ? { msg: transformed } : transformed]
}

/** Adapts the message at that index, and the values after it. */
function adaptMessage(args: unknown[], at: number, transforms: Transforms): unknown[] {
  const { msgPrefix, censors } = transforms
  const message = args[at]
  const isText = typeof message === 'string' || typeof message === 'number'
  args[at] = isText ? transformMessage(msgPrefix ? msgPrefix + message : message, transforms) : censor(message, censors)
  // An optional value that was passed on, and that no placeholder asks for.
  if (args.length === at + 2 && args[at + 1] === undefined && !(isText && `${message}`.includes('%'))) args.pop()
  for (let index = at + 1; index < args.length; index++) args[index] = censor(args[index], censors)
  return args
}

/** To serializers and `redact`, the message is the field `msg`. */
function transformMessage(msg: unknown, transforms: Transforms): unknown {
  const isUntouched = transforms.censors.length === 0 && transforms.serializers.msg === undefined
  return isUntouched ? msg : (transformFields({ msg }, transforms).msg ?? '')
}
