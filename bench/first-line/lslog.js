import { log } from 'lslog'

log.warn('started')
