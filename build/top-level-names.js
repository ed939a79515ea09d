// A bundler puts lslog's top-level names in one scope with the program's, and renames those that collide. A program's
// function `send` would become `send2`, and so would its logger. So each of lslog's names gets a prefix.
import { transform } from 'esbuild'

const PREFIX = 'lslog$'

// In esbuild's output, only top-level declarations start a line, and each declares one name.
const DECLARATION = /^(var |(?:async )?function\*? )([\w$]+)(?: = (-?\d[\d.e* ]*(?=;$)))?/gm
const EXPORTS = /^export \{([^}]*)\};$/m

/**
 * Gives the bundle with those names, and with each constant number in the place of its name. Only the declarations are
 * changed as text. That leaves their uses unbound, and esbuild's `define` replaces exactly those.
 */
export async function prefixTopLevelNames(code, options) {
  const define = {}
  const renamed = code
    .replace(DECLARATION, (_, keyword, name, value) => {
      const number = value && `${new Function(`return ${value}`)()}`
      define[name] = number && /^[A-Z][A-Z_\d]*$/.test(name) ? number : PREFIX + name
      // A bundler drops an unused number, but not an unused product.
      return `${keyword}${PREFIX}${name}${number ? ` = ${number}` : ''}`
    })
    .replace(EXPORTS, (list) =>
      list.replace(/^ +([\w$]+)( as [\w$]+)?/gm, (item, name, alias) =>
        Object.hasOwn(define, name) ? `  ${PREFIX}${name}${alias ?? ` as ${name}`}` : item,
      ),
    )
  const [unknown] = /^(var [[{]|let |const |class ).*/m.exec(renamed) ?? []
  if (unknown) throw new Error(`this top-level declaration would get no prefix: ${unknown}`)
  return (await transform(renamed, { ...options, define })).code
}
