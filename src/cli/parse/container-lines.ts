// Container runtimes wrap each line that a program prints, and split a long one into parts.
import { TRUNCATED } from '../../core/internal.js'
import { MAX_LINE, withoutCodes } from './lines.js'

/** CRI marks each part with `P`, and the last with `F`. */
const CRI_PREFIX = /^\d{4}-\S+ (stdout|stderr) ([PF]) /
/** Docker's json-file driver stores each part as JSON, and only the last ends in a line feed. */
const DOCKER_START = /^\{ ?"(?:log|attrs|stream)":/

/** Takes a line as the program printed it. `stream` is set where no prefix of the line tells stdout from stderr. */
type LineHandler = (line: string, stream: string | undefined) => void

/** Gives back the lines that a container printed. Any other line passes unchanged. */
export class ContainerLines {
  private readonly criParts: PartialLines
  private readonly dockerParts: PartialLines

  constructor(
    private readonly onLine: LineHandler,
    onCut: () => void,
  ) {
    this.criParts = new PartialLines(onCut)
    this.dockerParts = new PartialLines(onCut)
  }

  push(line: string): void {
    const cri = line[4] === '-' ? CRI_PREFIX.exec(line) : null
    const docker = line[0] === '{' ? parseDockerLine(line) : undefined
    if (cri) this.pushCri(line, cri)
    else if (docker) this.pushDocker(docker)
    else this.onLine(line, undefined)
  }

  /** Passes on the lines whose last part never came. */
  end(): void {
    for (const stream of this.criParts.streams()) this.onLine(this.criParts.take(stream), undefined)
    for (const stream of this.dockerParts.streams()) this.finishDocker(stream)
  }

  private pushCri(line: string, [prefix, stream = '', mark]: RegExpExecArray): void {
    if (!this.criParts.has(stream)) this.criParts.add(stream, `${prefix.slice(0, -2)}F `)
    this.criParts.add(stream, line.slice(prefix.length))
    if (mark === 'F') this.onLine(this.criParts.take(stream), undefined)
  }

  private pushDocker({ log, stream }: DockerLine): void {
    this.dockerParts.add(stream, log)
    if (log.endsWith('\n')) this.finishDocker(stream)
  }

  private finishDocker(stream: string): void {
    const text = withoutCodes(this.dockerParts.take(stream))
    for (const line of text.split(/[\r\n]/)) if (line !== '') this.onLine(line, stream)
  }
}

interface DockerLine {
  readonly log: string
  readonly stream: string
}

function parseDockerLine(line: string): DockerLine | undefined {
  if (!DOCKER_START.test(line)) return undefined
  try {
    const { log, stream, time } = JSON.parse(line)
    const isDocker = typeof log === 'string' && typeof time === 'string' && (stream === 'stdout' || stream === 'stderr')
    return isDocker ? { log, stream } : undefined
  } catch {
    // It is shown as a line that is no entry.
    return undefined
  }
}

/** The parts that have come of each stream's line, up to the limit of a line. */
class PartialLines {
  private readonly lines = new Map<string, string>()

  constructor(private readonly onCut: () => void) {}

  has(stream: string): boolean {
    return this.lines.has(stream)
  }

  streams(): string[] {
    return [...this.lines.keys()]
  }

  add(stream: string, part: string): void {
    const start = this.lines.get(stream) ?? ''
    if (start.length <= MAX_LINE) this.lines.set(stream, start + part)
  }

  take(stream: string): string {
    const line = this.lines.get(stream) ?? ''
    this.lines.delete(stream)
    if (line.length <= MAX_LINE) return line
    this.onCut()
    return line.slice(0, MAX_LINE) + TRUNCATED
  }
}
