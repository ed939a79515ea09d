/** Makes the test of whether a whole text matches the pattern, in which `*` stands for any text. */
export function wildcardTest(pattern: string): (text: string) => boolean {
  // A regular expression with several stars could take very long over a long text.
  const [first = '', ...middle] = pattern.split('*')
  const last = middle.pop()
  return (text) => {
    if (last === undefined || !text.startsWith(first)) return text === pattern
    let from = first.length
    for (const part of middle) {
      const at = text.indexOf(part, from)
      if (at < 0) return false
      from = at + part.length
    }
    return text.length - last.length >= from && text.endsWith(last)
  }
}
