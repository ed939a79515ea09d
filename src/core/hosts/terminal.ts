import { variable } from './process.js'

/**
 * Whether to colour what goes to stdout, stderr or a terminal, when no option says. Unlike Node, it ignores `CI`, and
 * colours a terminal whose `TERM` is unknown.
 */
export function environmentWantsColor(isTerminal: boolean): boolean {
  const forced = variable('FORCE_COLOR')
  if (forced !== undefined) return /^(|[123]|true)$/.test(forced)
  return isTerminal && !variable('NO_COLOR') && !variable('NODE_DISABLE_COLORS') && variable('TERM') !== 'dumb'
}
