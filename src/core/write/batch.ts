import { ifPossible } from '../base/if-possible.js'
import { ERROR } from '../filter/levels.js'
import { atExit, isExiting } from '../hosts/exit.js'
import { NodeBuffer } from '../hosts/process.js'
import type { Destination, Sender } from './destination.js'
import { type Batch, batches, type Send, send, sendBatch } from './send.js'

// Kept from before a test fakes the timers, which would leave the batch waiting.
const atEndOfTurn = globalThis.setImmediate ?? globalThis.setTimeout
let isFlushDue = false

/** Wraps a destination under `sync: false`: it gathers text, and passes it on in batches. An error is never left waiting. */
export function inBatches(destination: Destination): Send {
  return (text, senders, time, level) => {
    const { batchSize } = destination
    // The exact size takes longer to get.
    const size = destination.isRegularFile || batchSize === 0 ? text.length : NodeBuffer.byteLength(text)
    let batch = batches.get(destination)
    if (batch === undefined || batch.size + size > batchSize) {
      if (batchSize === 0 || isExiting()) return send(destination, text, senders, time, level)
      batch = startBatch(destination)
    }
    batch.text += text
    batch.size += size
    const sender = senders[0] as Sender
    if (batch.outlets[batch.outlets.length - 1] !== sender) batch.outlets.push(sender)
    return level > ERROR || sendBatch(destination)
  }
}

function startBatch(destination: Destination): Batch {
  sendBatch(destination)
  // If that batch has failed, an `onError` that logs may have started the next one already.
  const batch = batches.get(destination) ?? { text: '', size: 0, outlets: [] }
  batches.set(destination, batch)
  if (!isFlushDue) {
    isFlushDue = true
    atExit('write', sendBatches)
    ifPossible(() => atEndOfTurn(sendBatches))
  }
  return batch
}

export function sendBatches(): void {
  isFlushDue = false
  for (const destination of [...batches.keys()]) sendBatch(destination)
}
