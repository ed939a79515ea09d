// The cases that time a whole program. Each contender gives nanoseconds.
import { node } from './processes.js'

const importing = (name) => async () => (await node(['import.js', name])).ns

export const PROGRAMS = {
  'import in a fresh process': {
    limits: { pino: 0.25 },
    contenders: Object.fromEntries(
      ['lslog', 'pino', 'winston', 'log4js', 'bunyan', 'consola'].map((name) => [name, importing(name)]),
    ),
  },
}
