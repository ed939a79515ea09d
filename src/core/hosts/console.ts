const METHODS = ['error', 'error', 'error', 'error', 'warn', 'log', 'info', 'debug'] as const

/** Stands in for stdout and stderr where there is no Node. lslog's own warnings have no level. */
export const consoleDestination = {
  name: 'the console',
  batchSize: 0,
  wantsColor: (): boolean => false,
  write(text: string, _mode?: unknown, _time?: number, _failLater?: unknown, level = 4): void {
    const line = text.replace(/\r?\n$/, '')
    // A console takes its first argument for a template.
    console[METHODS[level] ?? 'log'](...(line.includes('%') ? ['%s', line] : [line]))
  },
}
