import { mistake } from '../base/mistake.js'
import { unwrap } from './level-setting.js'

export const ALL_BITS = -1
export const BITS_GRAMMAR = 'a 32-bit whole number such as 6, 0x6, 0b110 or -1 (all bits)'

/** Whether the value is a set of 32 bits, signed or not. */
export const isBits = (value: unknown): value is number =>
  typeof value === 'number' && ((value | 0) === value || value >>> 0 === value)

export function parseBits(value: unknown): number | undefined {
  const text = typeof value === 'string' ? unwrap(value) : ''
  const bits = /^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : value
  return isBits(bits) ? bits : undefined
}

/** A mask or an id given in set-up. */
export function readBits(what: string, value: unknown): number {
  const bits = parseBits(value)
  if (bits === undefined) throw mistake(what, value, BITS_GRAMMAR)
  return bits
}
