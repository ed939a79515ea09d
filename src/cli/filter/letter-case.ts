// What `-i` compares.
import { isJsonObject } from '../parse/json-keys.js'

/** Text in a form that is the same in any letter case. Greek has two small sigmas for one capital. */
export const foldCase = (text: string): string => text.toLowerCase().replaceAll('ς', 'σ')

/** The values under a key or a path, however the object spells it. The path is already folded. */
export function valuesAtAnyCase(holder: unknown, path: string): unknown[] {
  if (!isJsonObject(holder)) return []
  return Object.keys(holder).flatMap((key) => {
    const folded = foldCase(key)
    if (folded === path) return [holder[key]]
    return path.startsWith(`${folded}.`) ? valuesAtAnyCase(holder[key], path.slice(folded.length + 1)) : []
  })
}
