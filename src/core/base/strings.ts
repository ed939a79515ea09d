// V8 keeps a joined string as a tree of its parts, and a slice as a pointer into the string that it was cut from.

const ANYTHING = /^/
/** V8 copies a shorter slice by itself. */
const MIN_SLICE_LENGTH = 13

/**
 * `text.charCodeAt(index)`, which V8 would look up anew for each of its many kinds of string. Reading a character also
 * puts joined text in one piece, on which a regular expression starts sooner.
 */
export const codeAt = (text: string, index: number): number => String.prototype.charCodeAt.call(text, index)

/** The same text in one piece. A big tree is slow to read, and takes many times the memory. */
export function flatten(text: string): string {
  ANYTHING.test(text)
  return text
}

/** The same text, for keeping: if it is a slice, it no longer keeps the whole string alive. */
export const detach = (text: string): string => (text.length < MIN_SLICE_LENGTH ? text : ` ${text}`.slice(1))
