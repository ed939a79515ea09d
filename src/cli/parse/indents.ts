/** What the further lines of a message start with in a text log. */
export const INDENT = '  '
/** The same for errors, dumps and stacks. */
export const BLOCK_INDENT = '    '
