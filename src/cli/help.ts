export const HELP = `Usage: lslog [options] [file or folder...]
Prints the entries that pass every filter, with their stack traces. Reads lslog,
pino, winston, zap and Docker logs from files (gzip too; merged) or stdin.
  -l, --level LEVEL     that level and worse: debug, info, notice, warn, error,
                        critical; =warn is only that; rules: warn,app.db=debug
      --name, --tag A,B these loggers and their descendants, or tags; * is any
      --since, --until  '2026-03-17 16:00' (local), ISO, 16:00, yesterday, 8h
  -w, --where 'KEY=V'   also != < <= > >=; * is any text. KEY is a key in the
                        line, a path (user.id), or msg, level, logger, err.name
  -g, --grep REGEXP     search entries as printed, and a crash
  -v, --invert-match    keep what -g does not match
  -i, --ignore-case     in -g and -w; --name and --tag always ignore it
  -B N, -A N, -C N      also the N entries before, after or around each match
  -n, --lines N         only the last N entries that pass
  -f, --follow          go on as files grow, rotate, or appear in the folder
      --json            print JSON lines: time, level, logger, msg, err, fields
      --stats           count what passes, by level, logger, function, time
      --tree            show traced calls as trees; -l warn: failed or hung ones
  -h, --help, --version
Examples:
  lslog -l error -B 20 --name shop.db,mail --since 8h logs/
  lslog -w 'status>=500' -w 'path=/api/*' --stats app.log
  node app.js 2>&1 | lslog -i -g 'timeout|econnrefused'
`
