// The backlogs of jobs that have thrown. Each waits for the entry that logs what was thrown, wherever that is made.
import { type Backlog, isObject, itemsOf, type LoggedEntry, type Member, search, shared } from '../../core/internal.js'

/** Many jobs may fail with one error, such as the reason of an `AbortSignal`, which lives on. */
const MAX_JOBS_FOR_ONE_ERROR = 100
/** Nothing tells when a thrown string is forgotten, so only the last ones count. */
const MAX_STRINGS = 100
const MAX_VALUES_SEARCHED = 10_000

const failed = shared('failed jobs', () => ({
  byObject: new WeakMap<object, Backlog[]>(),
  byString: new Map<string, Backlog[]>(),
  /** How many keys `byObject` has. While there are none, log calls do not look for any. */
  objects: 0,
  collected: undefined as FinalizationRegistry<undefined> | undefined,
}))

export const hasFailedJobs = (): boolean => failed.objects > 0 || failed.byString.size > 0

export function noteFailure(thrown: unknown, backlog: Backlog): void {
  const backlogs = backlogsOf(thrown) ?? start(thrown)
  if (backlogs.push(backlog) > MAX_JOBS_FOR_ONE_ERROR) backlogs.shift()
}

const backlogsOf = (thrown: unknown): Backlog[] | undefined =>
  typeof thrown === 'string' ? failed.byString.get(thrown) : failed.byObject.get(thrown as object)

function start(thrown: unknown): Backlog[] {
  const backlogs: Backlog[] = []
  if (typeof thrown === 'string') {
    if (failed.byString.size === MAX_STRINGS) failed.byString.delete(failed.byString.keys().next().value as string)
    failed.byString.set(thrown, backlogs)
  } else if (isObject(thrown)) {
    failed.byObject.set(thrown, backlogs)
    failed.objects++
    failed.collected ??= new FinalizationRegistry(() => failed.objects--)
    failed.collected.register(thrown, undefined, thrown)
  }
  return backlogs
}

function forget(thrown: unknown): void {
  if (typeof thrown === 'string') failed.byString.delete(thrown)
  else if (failed.byObject.delete(thrown as object) && failed.collected?.unregister(thrown as object)) failed.objects--
}

/** Takes out the backlogs of the jobs whose error is in the call: as an argument, in a field, or as a cause. */
export function takeFailedJobs({ draft }: LoggedEntry): Backlog[] {
  const found: Backlog[] = []
  const look = (_key: string, value: unknown): boolean => {
    const backlogs = backlogsOf(value)
    if (backlogs === undefined) return false
    found.push(...backlogs)
    forget(value)
    return !hasFailedJobs()
  }
  if (hasFailedJobs()) search([...draft.args, draft.first, ...draft.inherited], membersOf, look, MAX_VALUES_SEARCHED)
  return found
}

/** It runs no getter. */
function membersOf(object: object): Iterable<Member> {
  try {
    if (ArrayBuffer.isView(object)) return []
    const own = (): Member[] =>
      Object.getOwnPropertyNames(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value])
    return firstOf(itemsOf(object) ?? own())
  } catch {
    // It is a proxy that throws, which the entry will show.
    return []
  }
}

function firstOf(members: Iterable<Member>): Member[] {
  const first: Member[] = []
  for (const member of members) if (first.push(member) > MAX_VALUES_SEARCHED) break
  return first
}
