/**
 * The list with one more item. A job may start each run inside the context of the last, for ever, so past the limit
 * only the outermost half and the newest stay.
 */
export const withNewest = <Item>(items: readonly Item[], added: Item, limit: number): readonly Item[] => [
  ...(items.length < limit ? items : items.toSpliced(limit / 2, 1)),
  added,
]
