// esbuild turns each top-level `const` into `var`. V8 then looks a function up at each call, where it could rely on it.

const DECLARATION = /^var ([\w$]+) = /gm

/** Gives the bundle with `const` for each top-level name that is assigned only once. */
export function restoreConstants(code) {
  return code.replace(DECLARATION, (declaration, name) => {
    const word = `(?<![\\w$.#])${name.replaceAll('$', '\\$')}(?![\\w$])`
    const assignments = code.match(new RegExp(`${word}( [-+*/%&|^?]*= |\\+\\+|--)|(\\+\\+|--)${word}`, 'g'))
    return assignments.length > 1 ? declaration : `const ${name} = `
  })
}
