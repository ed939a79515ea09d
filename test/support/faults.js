// Source text for scripts that meet a fault.
import { chmodSync } from 'node:fs'
import { dirname } from 'node:path'
import { folder } from './sandbox.js'

export const onLinux = { skip: process.platform !== 'linux' }

/** Root is never denied, so a script that is to be denied starts with this. */
export const AS_A_USER = 'if (process.getuid() === 0) process.seteuid(65534);'

/** The options that run such a script in a new folder, which it can reach. */
export function inOpenFolder() {
  const cwd = folder()
  chmodSync(dirname(cwd), 0o711)
  chmodSync(cwd, 0o777)
  return { cwd, env: { NODE_V8_COVERAGE: '' } }
}

/** Makes the script's clock stand still, but for changes to `now`. */
export const OWN_CLOCK = 'let now = Date.now(); Date.now = () => now;'

export const asPlatform = (name) =>
  `data:text/javascript,Object.defineProperty(process, 'platform', { value: '${name}' })`
