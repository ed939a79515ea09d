// Bun differs from Node in two ways that cannot be asked about.

/** The stream's own `write`. Bun puts that on the stream itself, where it looks like a replacement by the program. */
export const originalWriteOf = (stream: NodeJS.WriteStream): unknown =>
  (stream.write?.name === 'writeFast' ? stream : Object.getPrototypeOf(stream)).write

/** Bun drops the frame of a function that ends in a call, and the caller is found by that frame. This makes it end otherwise. */
export const keepFrame = <Result>(result: Result): Result => result
