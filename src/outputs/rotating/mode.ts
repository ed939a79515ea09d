import { invalidOption } from '../../core/internal.js'

export const PERMISSIONS = 0o777
export const OWNER_WRITES = 0o200
const OWNER_ONLY = 0o600

/** These fit in nine bits, but nobody means 0o620, 0o670 or 0o674 by them. */
const READ_ONLY_WITHOUT_PREFIX = [400, 440, 444]

/** The permissions in the option `mode`. A mistake throws, with the line to type in code or in a config file. */
export function readMode(mode: unknown, isInJson = false): number {
  const lacksPrefix = typeof mode === 'number' && (mode > PERMISSIONS || READ_ONLY_WITHOUT_PREFIX.includes(mode))
  const meant = fromOctal(typeof mode === 'number' && !lacksPrefix ? mode.toString(8) : String(mode))
  if (meant !== undefined && meant & OWNER_WRITES && !lacksPrefix) return meant
  const digits = ((meant ?? OWNER_ONLY) | OWNER_WRITES).toString(8)
  // Text may come from code or from a config file, and the quoted form suits both.
  const line = isInJson || typeof mode === 'string' ? `"mode": "${digits}"` : `mode: 0o${digits}`
  throw invalidOption('mode', mode, `an octal mode that lets the owner write; write: ${line}`)
}

function fromOctal(text: string): number | undefined {
  const digits = /^\s*(?:0o?)?([0-7]{3})\s*$/.exec(text)?.[1]
  return digits === undefined ? undefined : Number.parseInt(digits, 8)
}
