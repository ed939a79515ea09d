// The one way of text into a destination.
import { shared } from '../base/shared.js'
import { now } from '../hosts/clock.js'
import type { Destination, Sender } from './destination.js'
import { fail } from './failure.js'

/** The text that waits for one destination. Other releases add to the same batch, so its names are fixed. */
export interface Batch {
  text: string
  size: number
  readonly outlets: Sender[]
}

export const batches = shared('batches', () => new Map<Destination, Batch>())

/** A destination as an output writes to it. One of these may wrap another, to batch the text or to rotate a file first. */
export type Send = (text: string, senders: Sender[], time: number, level: number) => boolean

/** Writes the text, after what any logger has batched for that destination. Tells whether it went well, and never throws. */
export function send(destination: Destination, text: string, senders: Sender[], time: number, level?: number): boolean {
  if (batches.size > 0) sendBatch(destination)
  const sender = senders[0] as Sender
  try {
    if (sender.fileMode === 'single') sender.target.hold()
    // Only a stream can fail later.
    const failLater = destination.path ? undefined : fail.bind(undefined, destination, text, senders)
    destination.write(text, sender, time, failLater, level)
    if (destination.staysOpen) sender.target.hold()
    destination.fault = undefined
    return true
  } catch (thrown) {
    return fail(destination, text, senders, thrown)
  }
}

/** Writes the destination's batch, if it has one. */
export function sendBatch(destination: Destination): boolean {
  const batch = batches.get(destination)
  if (batch === undefined) return true
  batches.delete(destination)
  return send(destination, batch.text, batch.outlets, now())
}
