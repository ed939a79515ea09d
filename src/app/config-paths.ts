import { isStandardName, readPath, warnOnce } from '../core/internal.js'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

/** A `file` option, with a relative path taken from the folder. `~/` is left to the core, unless it names a folder there. */
export function fileFrom(folder: string, file: string): string {
  if (isStandardName(file) || /^(file:\/|$)/i.test(file)) return file
  const isInHome = /^~[\\/]/.test(file) && !fs.existsSync(path.join(folder, '~'))
  return isInHome ? file : path.resolve(folder, file)
}

/** The options of a config file, with its `file` found and its PEM files read. */
export function withPaths(data: Record<string, unknown>, configFile: string): Record<string, unknown> {
  const options = { ...data }
  const folder = path.dirname(configFile)
  const readPem = (pem: unknown): unknown =>
    typeof pem === 'string' && !pem.includes('-----BEGIN ') ? fs.readFileSync(readPath(fileFrom(folder, pem))) : pem
  for (const key of ['ca', 'cert', 'key']) {
    const value = data[key]
    if (value !== undefined) options[key] = Array.isArray(value) ? value.map(readPem) : readPem(value)
  }
  const found = (file: unknown): unknown => {
    if (typeof file !== 'string') return file
    warnOfShellVariables(file, configFile)
    return fileFrom(folder, file)
  }
  if (data.file !== undefined) options.file = Array.isArray(data.file) ? data.file.map(found) : found(data.file)
  return options
}

function warnOfShellVariables(file: string, configFile: string): void {
  for (const [text, unix, windows] of file.matchAll(/\$(\w+)|%(\w{2,})%/g)) {
    const name = unix ?? windows ?? ''
    if (!Object.hasOwn(process.env, name)) continue
    warnOnce(`${configFile}: ${text} in a path is taken as it is; write \${${name}} for the variable`)
  }
}
