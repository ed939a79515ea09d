import type { Entry, Format } from '../core/index.js'
import { colorize, defineLayout, invalidOption, messageOf, warnOnce } from '../core/internal.js'
import { CONVERSIONS, type Conversion, type Renderer } from './conversions.js'
import { type Complain, notKnown, readText } from './pattern-text.js'

const anyOf = (names: Iterable<string>): string => [...names].sort((a, b) => b.length - a.length).join('|')

const BY_NAME = new Map(
  Object.entries(CONVERSIONS).flatMap(([letter, conversion]) =>
    [letter, ...(conversion.names ?? [])].map((name) => [name, conversion] as const),
  ),
)
const HEAD = new RegExp(`^%(-?\\d+)?(?:\\.(-?\\d+))?(${anyOf(BY_NAME.keys())}|.?)`, 's')

/** Conversions of log4j and logback that lslog lacks, and that read as one of its letters and then text. */
const MISSING_NAMES = `caller class contextName cyan magenta map MAP marker markerSimpleName maxLen maxLength nano ndc
  notEmpty prefix properties property red repeat replace rEx rException rThrowable`.split(/\s+/)
const MISSING = new RegExp(`^%[-\\d.]*(${anyOf(MISSING_NAMES)})`)

/** Braces that hold a conversion or a double quote are plainly meant as text. Any others look like an option. */
const LIKE_AN_OPTION = /^\{[^}%"]*(\}|$)/

/** Literal text, or a conversion with its width and options. */
interface Token {
  /** As it stands in the pattern. */
  readonly source: string
  readonly conversion?: Conversion
  readonly render: Renderer
}

/** A format from log4j conversions, such as `'[%d] [%-5p] %m%n'`. An unknown conversion throws. */
export function pattern(source: string): Format {
  if (typeof source !== 'string') throw invalidOption('pattern', source, 'a string')
  const problems = new Set<string>()
  const tokens = readTokens(source, (problem) => problems.add(problem))
  if (problems.size > 0) warnOnce([...problems].join('. '))

  const format: Format = (entry, { color }) => tokens.reduce((line, { render }) => line + render(entry, color), '')
  const needsCaller = tokens.some((token) => token.conversion?.needsCaller)
  return defineLayout(format, needsCaller, (entry) => tokens.map((token) => sampleOf(token, entry)).join(''))
}

function sampleOf({ source, conversion, render }: Token, entry: Entry): string {
  const text = conversion?.sample?.(() => render(entry, false)) ?? render(entry, false)
  // How much of it is padded or cut depends on the entry, unless it is the level.
  return /^%[-\d.]/.test(source) && conversion !== CONVERSIONS.p ? `*${text.trim()}*` : text
}

/** A final newline, as `%n` or as text, is left out: the logger's `eol` takes its place. */
function readTokens(source: string, complain: Complain): Token[] {
  const tokens: Token[] = []
  for (let rest = source; rest !== '' && rest !== '%n'; ) {
    const token = rest.startsWith('%') ? readConversion(rest, complain) : readLiteral(rest, complain)
    tokens.push(token)
    rest = rest.slice(token.source.length)
  }
  return tokens
}

function readLiteral(rest: string, complain: Complain): Token {
  const source = rest.replace(/%.*/s, '')
  const whole = readText(source, complain)
  const isLast = source === rest
  const text = isLast ? whole.replace(/\n$/, '') : whole
  return { source, render: () => text }
}

function readConversion(rest: string, complain: Complain): Token {
  const [head = '', width, cut, name = ''] = HEAD.exec(rest) ?? []
  const conversion = BY_NAME.get(name)
  if (conversion === undefined)
    throw invalidOption('conversion', head, `one of %${Object.keys(CONVERSIONS).join(' %')}`)
  const missing = MISSING.exec(rest)?.[1]
  if (missing) complain(`there is no conversion %${missing}; it is read as %${name} and text`)

  const options = optionsIn(rest.slice(head.length), conversion)
  const source = head + options.map((option) => `{${option}}`).join('')
  const unknownOption = LIKE_AN_OPTION.exec(rest.slice(source.length))?.[0]
  if (unknownOption && name !== '%') complain(notKnown(unknownOption))

  let render: Renderer
  try {
    render = conversion.make(...options)
  } catch (thrown) {
    // A long name such as %date was once a letter and text, and such a pattern has to keep loading.
    if (name.length === 1 || 'lf'.includes(name.charAt(0))) throw thrown
    complain(`${messageOf(thrown).replace(/^lslog: /, '')}; ${source} is written as it is`)
    return { source, render: () => source }
  }
  if (width || cut) render = sized(render, width, cut)
  return { source, conversion, render: conversion === CONVERSIONS.p ? inLevelColor(render) : render }
}

/** The contents of the braces at the start of the text, as far as the conversion takes them. */
function optionsIn(text: string, { takes = [] }: Conversion): string[] {
  const options: string[] = []
  for (const [, option = ''] of text.matchAll(/\{([^}]*)\}/gy)) {
    if (!takes[options.length]?.(option)) break
    options.push(option)
  }
  return options
}

function inLevelColor(render: Renderer): Renderer {
  return (entry, color) => colorize(render(entry, color), entry.level, color)
}

/** As in log4j, text that is too long is cut, and only other text is padded. A minus sign moves either to the end. */
function sized(render: Renderer, width = '0', cut = 'Infinity'): Renderer {
  const minLength = Math.abs(Number(width))
  const maxLength = Math.abs(Number(cut))
  const padsEnd = width.startsWith('-')
  const cutsEnd = cut.startsWith('-')
  const filler = width.startsWith('0') ? '0' : ' '
  return (entry) => {
    const text = render(entry, false)
    if (text.length > maxLength) return cutsEnd ? text.slice(0, maxLength) : text.slice(text.length - maxLength)
    return padsEnd ? text.padEnd(minLength) : text.padStart(minLength, filler)
  }
}
