export const pad = (number: number, width = 2): string => `${number}`.padStart(width, '0')

/** Formatting a date costs ten times as much as reading the clock, so each form keeps the second it made last. */
function perSecond(formatSecond: (date: Date) => string, suffix: string): (time: number) => string {
  let date = new Date(Number.NaN)
  let start = Number.NaN
  let localClock = 0
  let second = ''
  let lastTime = Number.NaN
  let last = ''
  // A Date's local fields follow a change of TZ at once, and are nearly free to read.
  const clockOf = (): number => (date.getDate() * 24 + date.getHours()) * 60 + date.getMinutes()
  return (time) => {
    if (!(time >= start && time < start + 1000) || clockOf() !== localClock) {
      start = Math.floor(time / 1000) * 1000
      date = new Date(start)
      localClock = clockOf()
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
)

/** `2026-03-17T16:49:32.491Z` */
export const utcTime = perSecond((date) => date.toISOString().slice(0, -4), 'Z')
