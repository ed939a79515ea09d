import { writeToReader } from '../core/internal.js'

/** Writes to stdout, waiting for the reader. When the reader has gone, so has the reason to go on. */
export function print(text: string): void {
  if (!writeToReader(1, text)) process.exit(0)
}
