// The walk hands the members of each list or object to an encoder, which makes either a copy or JSON of them.

import { escapeJson, escapeText, quote } from '../base/json.js'
import { memoize } from '../base/memo.js'
import { flatten } from '../base/strings.js'
import { type Data, isObject } from './kinds.js'
import { setProperty } from './read.js'

/** Takes members one by one. A value is a primitive, or what another encoder has made. An item of a list has no key. */
export interface Encoder {
  add(key: string, value: unknown): void
}

export type EncoderClass = new (isList: boolean) => Encoder & { readonly result: unknown }

/** `JSON.stringify` is slow to start, but faster for a longer list, even if that has to be copied first. */
export const LONG_LIST = 256

/** Makes plain data. */
export class CopyEncoder implements Encoder {
  readonly result: Data | unknown[]

  constructor(isList: boolean) {
    this.result = isList ? [] : {}
  }

  add(key: string, value: unknown): void {
    const { result } = this
    if (Array.isArray(result)) result.push(value)
    else setProperty(result, key, value)
  }
}

// Joining strings is most of the cost of JSON. So all that stands between two values is kept as one piece, with the
// quote that closes a string before it and the one that opens a string after it.
const AT_START = 1
export const AFTER_VALUE = 3
export const AFTER_STRING = 5

/** `"key":`, or nothing in a list. After it, the pieces made so far: by position, and one on for a string. */
type Pieces = [key: string, ...pieces: string[]]

const ITEM_PIECES: Pieces = ['']
export const keyPieces = memoize((key): Pieces => [`${quote(key)}:`])

function newPiece(pieces: Pieces, position: number, isString: boolean): string {
  const [key] = pieces
  const before = position === AT_START ? (key ? '{' : '[') : position === AFTER_STRING ? '",' : ','
  const piece = flatten(before + key + (isString ? '"' : ''))
  pieces[isString ? position + 1 : position] = piece
  return piece
}

/** Makes JSON, which `jsonOf` gives. */
export class JsonEncoder implements Encoder {
  readonly result = this
  json = ''
  position = AT_START

  constructor(readonly isList: boolean) {}

  add(key: string, value: unknown): void {
    if (this.isList) addJson(this, ITEM_PIECES, value)
    else if (value !== undefined) addJson(this, keyPieces(key), value)
  }
}

/** Adds a value to JSON that is being written, after one of those pieces. */
export function addJson(target: { json: string; position: number }, pieces: Pieces, value: unknown): void {
  const isString = typeof value === 'string'
  const { position } = target
  const piece = pieces[isString ? position + 1 : position] ?? newPiece(pieces, position, isString)
  target.json = target.json + piece + (isString ? escapeText(value) : jsonOf(value))
  target.position = isString ? AFTER_STRING : AFTER_VALUE
}

function endJson({ json, position, isList }: JsonEncoder): string {
  if (isList) return position === AT_START ? '[]' : json + (position === AFTER_STRING ? '"]' : ']')
  return position === AT_START ? '{}' : json + (position === AFTER_STRING ? '"}' : '}')
}

/** The JSON of what the walk gives, with no control character in it. */
export function jsonOf(data: unknown): string {
  if (typeof data === 'string') return quote(data)
  if (typeof data === 'number') return Object.is(data, -0) ? '-0' : `${data}`
  if (!isObject(data)) return data === true ? 'true' : data === false ? 'false' : 'null'
  if (data instanceof JsonEncoder) return endJson(data)
  const isList = Array.isArray(data)
  if (isList && data.length > LONG_LIST) return escapeJson(JSON.stringify(data))
  const encoder = new JsonEncoder(isList)
  if (isList) for (const item of data) encoder.add('', item)
  else addAll(encoder, data as Data)
  return endJson(encoder)
}

/** Adds the members of an object of plain data. */
export function addAll<Target extends Encoder>(encoder: Target, data: Data): Target {
  for (const key in data) if (Object.prototype.hasOwnProperty.call(data, key)) encoder.add(key, data[key])
  return encoder
}
