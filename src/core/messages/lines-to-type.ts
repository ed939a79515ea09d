// The lines of code that messages end with. Each works when it is pasted.
import { show } from './set-up.js'

/** `{ a: 1, b }`. A value that cannot be written out stands as a variable of its key's name. */
export function objectCode(object: unknown): string {
  const members = Object.entries(object ?? {}).flatMap(([key, value]) => {
    if (value === undefined) return []
    const code = show(value)
    return /\[[A-Z]|^\w+ |\.{3} /.test(code) ? key : `${/^\w+$/.test(key) ? key : show(key)}: ${code}`
  })
  return `{ ${members.join(', ')} }`
}

/** A new logger with that option, after the import of what its value uses. */
export function loggerLine(option: string, entryPoint?: string): string {
  const imported = entryPoint ? `import { ${/\w+(?=\(|$)/.exec(option)} } from 'lslog/${entryPoint}'; ` : ''
  return `${imported}new Logger({ ${option} })`
}
