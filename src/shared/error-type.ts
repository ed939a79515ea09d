import type { ErrorData } from '../core/index.js'

/** A subclass inherits these names, so they add nothing to its own. */
const BUILT_IN_NAME = /^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error$/

/** Splits an error into its type, which for pino and OpenTelemetry is its class, and its other properties. */
export function splitErrorType(error: ErrorData): { type: string; properties: Record<string, unknown> } {
  const { name, ...withoutName } = error
  const { class: className, ...properties } = withoutName
  // The class comes before the message. After it, `class` is a property that the program gave the error.
  const hasClass = typeof className === 'string' && Object.keys(withoutName).find(isClassOrMessage) === 'class'
  if (!hasClass) return { type: name, properties: withoutName }
  return { type: className, properties: BUILT_IN_NAME.test(name) ? properties : { ...properties, name } }
}

const isClassOrMessage = (key: string): boolean => key === 'class' || key === 'message'
