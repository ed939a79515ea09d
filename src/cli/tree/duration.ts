/** `0.4 ms`, `12 ms`, `1.25 s` or `3 min 20 s`. */
export function durationText(ms: number): string {
  if (ms < 999.5) return `${ms < 10 ? Math.round(ms * 100) / 100 : Math.round(ms)} ms`
  if (ms < 99_995) return `${Math.round(ms / 10) / 100} s`
  const seconds = Math.round(ms / 1000)
  const minutes = Math.floor(seconds / 60)
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}
