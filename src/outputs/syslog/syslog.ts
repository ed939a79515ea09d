import type { LevelSetting, Output } from '../../core/index.js'
import { checkOptions, mistake, narrowed, oneOf } from '../../core/internal.js'
import type { Address } from './link.js'
import { type Facility, fit, messageFormat, readFacility } from './message.js'
import { Sender } from './sender.js'

const path = process.getBuiltinModule('node:path')

/** rsyslog's default limit is a little above this. */
const MAX_DATAGRAM_BYTES = 8000
/** Well below the size of the queue, so that one entry cannot push all the others out. */
const MAX_MESSAGE_BYTES = 1024 * 1024

/** The options of `syslog`. */
export interface SyslogOptions {
  /** Default `127.0.0.1`. */
  host?: string | undefined
  /** Default 514, or 6514 for TLS. */
  port?: number | string | undefined
  /** Default `'udp'`. */
  protocol?: 'udp' | 'tcp' | 'tls' | undefined
  /** A name, or a number from 0 to 23. Default `'user'`. */
  facility?: Facility | number | undefined
  /** Default: the name of the script. */
  appName?: string | undefined
  /** Narrows the logger's level. */
  level?: LevelSetting | undefined
  /** For TLS: the certificates to trust, as PEM, in place of the system's. */
  ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined
}

/** Sends entries to a syslog server as RFC 5424 messages. Log calls never wait for it. */
export function syslog(options: SyslogOptions = {}): Output {
  checkOptions(options, {
    host: 'string',
    port: 'any',
    protocol: 'any',
    facility: 'any',
    appName: 'string',
    level: 'any',
    ca: 'any',
  })
  const { facility = 'user', appName = path.parse(process.argv[1] ?? 'node').name, level = 'all' } = options
  const format = messageFormat(readFacility(facility), appName)
  const address = readAddress(options)
  const most = address.protocol === 'udp' ? MAX_DATAGRAM_BYTES : MAX_MESSAGE_BYTES
  const sender = new Sender(address)
  return {
    write: narrowed(level, (entry, report) => sender.add(fit(format(entry), most), report)),
    flush: () => sender.flush(),
    close: () => sender.close(),
  }
}

function readAddress({ host = '127.0.0.1', protocol = 'udp', port, ca }: SyslogOptions): Address {
  oneOf('protocol', protocol, ['udp', 'tcp', 'tls'])
  // A port often comes from the environment, as text.
  const number =
    typeof port === 'string' && /^\d+$/.test(port) ? Number(port) : (port ?? (protocol === 'tls' ? 6514 : 514))
  if (typeof number !== 'number' || !Number.isInteger(number) || number < 1 || number > 65535)
    throw mistake('port', port, 'a number from 1 to 65535')
  if (ca !== undefined && protocol !== 'tls') throw mistake('protocol', protocol, `'tls' with ca`)
  if (
    ca !== undefined &&
    ![ca].flat().every((pem) => /-----BEGIN /.test(typeof pem === 'string' ? pem : new TextDecoder().decode(pem)))
  ) {
    throw mistake('ca', ca, 'the PEM text of a certificate, not its path')
  }
  return { host, port: number, protocol, ca }
}
