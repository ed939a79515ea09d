export const HELP = `Usage: lslog [options] [file...]
Reads lslog's text and JSON, and pino's and winston's JSON, also gzipped or
behind a prefix, from files or stdin. Several files are merged by time.

  -l, --level SETTING    warn, =debug, or rules such as warn,app.db=debug
      --name PATTERN     a logger and its descendants; * is any text
      --tag TAG          entries with that tag
      --since T          '2026-03-17 16:00', 16:00, yesterday, or an age: 8h
      --until T
  -g, --grep REGEXP      search the entry's whole text
  -w, --where KEY=VALUE  match a field, such as user.id=7
  -n, --lines N          only the last N entries
  -f, --follow           go on as the file grows, also through rotation
      --json             print JSON lines
      --stats            count by level and name, and chart over time
  -h, --help, --version

Examples:
  lslog -l error --name backup.db --since 8h backup.log
  lslog --stats app.log app.log.*.gz
  lslog -f -n 20 -w status=500 app.log
  node app.js | lslog
`
