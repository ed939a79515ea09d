import { ifPossible } from '../base/if-possible.js'
import type { Output } from '../call/entry.js'
import { metadataOf } from '../call/metadata.js'
import { type LineStyle, styleOf } from '../format/style.js'
import { inBatches } from './batch.js'
import { defineWrite } from './define-write.js'
import type { Destination, WriteMode } from './destination.js'
import { fail, isInOnError } from './failure.js'
import type { Outgoing } from './outgoing.js'
import type { OutputInternals, OutputList } from './output-list.js'
import type { OutputSettings } from './output-settings.js'
import { type Send, send, sendBatch } from './send.js'

/** The usual output: it writes each entry's line to a destination. A path or a stream in the options becomes one. */
export class LineOutput implements Output, OutputInternals {
  readonly write = defineWrite(this)
  #isHolding = false
  #wantsColor: boolean | undefined

  constructor(public destination: Destination) {}

  addTo(list: OutputList, settings: OutputSettings): void {
    const { options } = settings
    const { fileMode, sync, eol } = options
    const sendText = this.sendIn(options)
    const sender = { target: this, fileMode, sync, onError: settings.report }
    const senders = [sender]
    // Whether there is colour is asked at the first line, since Node takes a while to make `process.stdout`.
    let known: LineStyle | undefined
    const style = (): LineStyle => {
      known ??= styleOf(options, this)
      return known
    }
    const writeLine = (line: string, time: number, level: number, end = eol): boolean =>
      sendText(line + end, isInOnError ? [{ ...sender, onError: undefined }] : senders, time, level)
    const take = (outgoing: Outgoing): boolean => {
      const { entry, time } = outgoing
      if (metadataOf(entry).isRaw) return writeLine(entry.message, time, entry.level, '')
      return writeLine(outgoing.line(style()), time, entry.level)
    }
    list.items.push({ settings, identity: this, take, lineOutput: this, oneLine: { style, write: writeLine } })
  }

  /** The way to the destination in that mode. */
  protected sendIn({ sync }: WriteMode): Send {
    return sync === false ? inBatches(this.destination) : send.bind(undefined, this.destination)
  }

  /** A failure to truncate the file is reported. Any other is left to the first write. */
  open({ options, report }: OutputSettings, truncates: boolean): void {
    this.flush()
    if (options.fileMode === 'single') this.hold()
    try {
      this.destination.prepare?.(options, truncates)
    } catch (thrown) {
      if (truncates) fail(this.destination, '', [{ onError: report }], thrown)
    }
  }

  /** Keeps the file open until `close`. */
  hold(): void {
    if (!this.#isHolding) this.destination.hold?.()
    this.#isHolding = true
  }

  flush(): unknown {
    sendBatch(this.destination)
    return this.destination.flush?.()
  }

  /** Writes the batch, and lets go of the file. A later entry opens it again. */
  close(): void {
    sendBatch(this.destination)
    if (this.#isHolding) this.destination.release?.()
    this.#isHolding = false
  }

  wantsColor(): boolean {
    this.#wantsColor ??= ifPossible(() => this.destination.wantsColor()) === true
    return this.#wantsColor
  }
}
