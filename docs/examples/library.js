// A library that logs by itself, to stderr, until the program that uses it calls configure().
import { getLogger } from 'lslog/app'

const log = getLogger('retry', { file: 'stderr' })

export async function retry(task, tries = 3) {
  const flog = log.child(task)
  for (let attempt = 1; ; attempt++) {
    try {
      flog.debug('trying', { attempt })
      return await task()
    } catch (error) {
      if (attempt >= tries) throw error
      flog.warning('failed: %s', error.message, { attempt })
    }
  }
}
