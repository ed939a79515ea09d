// Compiled with --declaration, which has to name each type that it infers. A spread or a `bind` makes it spell out all.
import * as core from 'lslog'
import * as app from 'lslog/app'
import * as http from 'lslog/http'
import * as layouts from 'lslog/layouts'
import type * as outputs from 'lslog/outputs'

const { log } = core
declare function spelt<Type>(): { [Key in keyof Type]: Type[Key] }

export const levels = log.levels()
export const names = log.levels('names')
export const file = log.file
export const child = log.child.bind(log)
export const members = spelt<core.Logger>()
export const made = spelt<ConstructorParameters<typeof core.Logger>>()
export const fastify = spelt<http.FastifyLogger>()
export const fastifyChild = spelt<NonNullable<Parameters<http.FastifyLogger['child']>[1]>>()
export const ofCore = [
  spelt<core.LoggerOptions>(),
  spelt<core.Entry>(),
  spelt<core.Message>(),
  spelt<core.DumpOptions>(),
] as const
export const oneFile = spelt<Exclude<core.FileSetting, string | false | 0 | null>>()
export const oneLevel = (level: core.Level) => (typeof level === 'string' ? level : undefined)
export const ofApp = [
  spelt<app.ContextOptions>(),
  spelt<app.CaptureOptions>(),
  spelt<app.LabelOptions>(),
  app.captureLogs(),
] as const
export const ofOutputs = [
  spelt<outputs.RotatingOptions>(),
  spelt<outputs.SyslogOptions>(),
  spelt<outputs.ForwardTarget>(),
  spelt<outputs.OtelOptions>(),
] as const
export const ofHttp = [
  spelt<http.RequestLoggerOptions>(),
  spelt<http.InPageOptions>(),
  http.requestLogger(log),
] as const
export const requestLogger = http.requestLogger.bind(undefined)
export const inPageLogs = http.inPageLogs.bind(undefined)
export const bound = [
  app.getLogger.bind(undefined),
  app.watchConfig.bind(undefined),
  app.withLabels.bind(undefined),
  app.logStream.bind(undefined),
  app.traced.bind(undefined),
  layouts.pattern.bind(undefined),
] as const
