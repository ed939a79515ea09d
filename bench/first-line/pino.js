import pino from 'pino'

pino().warn('started')
