const TIME = /^\d{4}-\d\d-\d\d \d\d:\d\d:[0-5]\d\.\d{3}$/
const MINUTE_LENGTH = 'YYYY-MM-DD hh:mm'.length

// Parsing a local date is the costliest step in reading a line, so the last minute is kept.
let minute = { text: '', time: Number.NaN }

/** The time that a tag of the text format shows, if it shows one. */
export function readLocalTime(tag: string): number | undefined {
  if (!TIME.test(tag)) return undefined
  const text = tag.slice(0, MINUTE_LENGTH)
  if (text !== minute.text) minute = { text, time: Date.parse(text.replace(' ', 'T')) }
  return Number.isNaN(minute.time) ? undefined : minute.time + Math.round(Number(tag.slice(MINUTE_LENGTH + 1)) * 1000)
}
