// workerd imitates Node's `process` and `fs`. A write to descriptor 1 succeeds there, but reaches the log with a prefix,
// with no level, and cut short. Nothing that can be called shows this, so it is told by having no libuv.

export const onlyImitatesNode = (): boolean => globalThis.process.versions?.uv === ''
