import { Logger } from 'tslog'

new Logger({ stack: { capture: 'off' } }).info('started')
