import { stripColor } from '../core/internal.js'

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/gu
const NO_WIDTH = /[\p{Mn}\p{Cf}]/gu

/** About how many columns of a terminal the text takes. */
export function columnsOf(text: string): number {
  return stripColor(text).replace(NO_WIDTH, '').replace(WIDE, '  ').length
}
