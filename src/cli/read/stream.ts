import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { Parser } from '../parse/parser.js'
import type { LogRecord } from '../parse/record.js'
import { bytesAt } from './cursor.js'

/** Small, as a chunk may decompress to a thousand times its size. */
const CHUNK_BYTES = 16 * 1024

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b

/** The bytes of a pipe, or those of a file from its start. The descriptor stays open. */
export async function* chunksOf(fd: number, isPipe: boolean): AsyncGenerator<Buffer> {
  if (isPipe) return yield* createReadStream('', { fd, autoClose: false, highWaterMark: CHUNK_BYTES })
  for (let position = 0; ; ) {
    const chunk = bytesAt(fd, position, CHUNK_BYTES)
    if (chunk.length === 0) return
    position += chunk.length
    yield chunk
  }
}

/** The records in a pipe or a compressed file. An entry that has been silent for `waitMs` is taken to be whole. */
export async function* readStream(
  stream: AsyncIterable<Buffer>,
  waitMs: number,
  onCut: () => void,
): AsyncGenerator<LogRecord[]> {
  const parser = new Parser(onCut)
  const chunks = unzipped(stream)
  try {
    for (;;) {
      const coming = chunks.next()
      if (waitMs < Infinity && (await isSlow(coming, waitMs))) yield parser.release()
      const { value, done } = await coming
      if (done) break
      yield [...parser.push(value), ...parser.release(waitMs)]
    }
  } catch (thrown) {
    yield parser.end()
    throw thrown
  }
  yield parser.end()
}

function isSlow(coming: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, true)
    const arrive = (): void => {
      clearTimeout(timer)
      resolve(false)
    }
    coming.then(arrive, arrive)
  })
}

/** The bytes of a stream, decompressed if they are gzip. */
export async function* unzipped(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let gunzip: Gunzip | false | undefined
  let start = Buffer.alloc(0)
  for await (let chunk of stream) {
    if (gunzip === undefined) {
      // Compression and encoding are told by the first four bytes, which a pipe may deliver one by one.
      chunk = start = Buffer.concat([start, chunk])
      if (start.length < 4) continue
      gunzip = isGzip(start) && new Gunzip()
    }
    if (gunzip) yield* gunzip.push(chunk)
    else yield chunk
  }
  if (gunzip) yield* gunzip.push(undefined)
  else if (gunzip === undefined && start.length > 0) yield start
}

/** Fed by hand, as a pipeline would throw away what it had decompressed when the file turns out to be cut short. */
class Gunzip {
  private readonly zlib = process.getBuiltinModule('node:zlib').createGunzip({ chunkSize: 64 * 1024 })
  private readonly output: Buffer[] = []
  private readonly ended = once(this.zlib, 'end').then(
    () => undefined,
    (error: Error) => error,
  )

  constructor() {
    this.zlib.on('data', (chunk: Buffer) => this.output.push(chunk))
  }

  /** `undefined` is the end of the input. */
  async *push(chunk: Buffer | undefined): AsyncGenerator<Buffer> {
    if (chunk === undefined) this.zlib.end()
    const written = chunk ? [new Promise<undefined>((resolve) => this.zlib.write(chunk, () => resolve(undefined)))] : []
    const error = await Promise.race([this.ended, ...written])
    yield* this.output.splice(0)
    if (error) throw new Error(`its gzip data is damaged or cut short (${error.message})`)
  }
}
