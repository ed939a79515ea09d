export const pad = (number: number, width = 2): string => `${number}`.padStart(width, '0')

/** Formatting a date costs ten times as much as reading the clock, so each form keeps the second it made last. */
function perSecond(
  formatSecond: (date: Date) => string,
  suffix: string,
  clockOf: (date: Date) => number,
): (time: number) => string {
  let date = new Date(Number.NaN)
  let start = Number.NaN
  let clock = 0
  let second = ''
  let lastTime = Number.NaN
  let last = ''
  return (time) => {
    if (!(time >= start && time < start + 1000) || clockOf(date) !== clock) {
      start = Math.floor(time / 1000) * 1000
      date = new Date(start)
      clock = clockOf(date)
      second = formatSecond(date)
    } else if (time === lastTime) {
      return last
    }
    lastTime = time
    last = [second, pad(Math.floor(time - start), 3), suffix].join('')
    return last
  }
}

/** `2026-03-17 16:49:32.491`, in local time. */
export const localTime = perSecond(
  (date) =>
    `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())} ` +
    `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}.`,
  '',
  // A Date's local fields follow a change of TZ at once, and are cheap to read.
  (date) => (date.getDate() * 24 + date.getHours()) * 60 + date.getMinutes(),
)

/** `2026-03-17T16:49:32.491Z` */
export const utcTime = perSecond(
  (date) => date.toISOString().slice(0, -4),
  'Z',
  () => 0,
)
