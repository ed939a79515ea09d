import type { LevelSetting, Output } from '../../core/index.js'
import { checkOptions, invalidOption, messageOf, oneOf, writeOfEntries } from '../../core/internal.js'
import { type Facility, messageFormat, readFacility } from './message.js'
import { LEAST_BYTES, partsOf } from './parts.js'
import { Sender } from './sender.js'
import type { Address } from './transport.js'

const path = process.getBuiltinModule('node:path')

/** rsyslog's default limit is a little above this. */
const DEFAULT_BYTES = 8000
const MAX_DATAGRAM_BYTES = 65_507
/** Well below the size of the queue, so that one entry cannot push all the others out. */
const MAX_ENTRY_BYTES = 1024 * 1024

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
  /** The entries that it gets whatever the logger's level, `LS_LEVEL` or `LS_WATCH` say. */
  always?: LevelSetting | undefined
  /** For TLS: the certificates to trust, as PEM, in place of the system's. */
  ca?: string | Uint8Array | readonly (string | Uint8Array)[] | undefined
  /** For TLS: the client's certificate, as PEM, for a server that wants one. */
  cert?: string | Uint8Array | undefined
  /** The private key of `cert`, as PEM. */
  key?: string | Uint8Array | undefined
  /** The largest message. A longer entry goes as several, or over UDP is cut. Default 8,000. */
  maxBytes?: number | undefined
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
    always: 'any',
    ca: 'any',
    cert: 'any',
    key: 'any',
    maxBytes: 'any',
  })
  const { facility = 'user', appName = path.parse(process.argv[1] ?? 'node').name, level, always } = options
  const format = messageFormat(readFacility(facility), appName)
  const address = readAddress(options)
  const maxBytes = readMaxBytes(address, options.maxBytes)
  const total = address.protocol === 'udp' ? maxBytes : MAX_ENTRY_BYTES
  const sender = new Sender(address)
  return {
    write: writeOfEntries({ level, always, isInMemory: true }, (entry, report) =>
      sender.add(partsOf(format(entry), maxBytes, total), report),
    ),
    flush: () => sender.flush(),
    close: () => sender.close(),
  }
}

function readMaxBytes({ protocol }: Address, maxBytes = DEFAULT_BYTES): number {
  if (!Number.isInteger(maxBytes) || maxBytes < LEAST_BYTES || (protocol === 'udp' && maxBytes > MAX_DATAGRAM_BYTES))
    throw invalidOption(
      'maxBytes',
      maxBytes,
      `a whole number from ${LEAST_BYTES} up, over UDP to ${MAX_DATAGRAM_BYTES}`,
    )
  return Math.min(maxBytes, MAX_ENTRY_BYTES)
}

function readAddress({ host = '127.0.0.1', protocol = 'udp', port, ca, cert, key }: SyslogOptions): Address {
  oneOf('protocol', protocol, ['udp', 'tcp', 'tls'])
  // A port often comes from the environment, as text.
  const number =
    typeof port === 'string' && /^\d+$/.test(port) ? Number(port) : (port ?? (protocol === 'tls' ? 6514 : 514))
  if (typeof number !== 'number' || !Number.isInteger(number) || number < 1 || number > 65535)
    throw invalidOption('port', port, 'a number from 1 to 65535')
  const credentials = { ca, cert, key } as Address['credentials']
  for (const [name, value] of Object.entries(credentials)) {
    if (value !== undefined && protocol !== 'tls') throw invalidOption('protocol', protocol, `'tls' with ${name}`)
  }
  if (ca !== undefined && ![ca].flat().every(isPem)) throw invalidOption('ca', ca, PEM_CERTIFICATE)
  if (cert !== undefined || key !== undefined) checkIdentity(credentials)
  return { host, port: number, protocol, credentials }
}

const PEM_CERTIFICATE = 'the PEM text of a certificate, not its path'

const isPem = (value: unknown): boolean =>
  String(ArrayBuffer.isView(value) ? new TextDecoder().decode(value as Uint8Array) : value).includes('-----BEGIN ')

/** A mistake never shows the key. */
function checkIdentity({ cert, key }: Address['credentials']): void {
  const shown = key === undefined ? key : '[FILTERED]'
  if (!isPem(cert)) throw invalidOption('cert', cert, PEM_CERTIFICATE)
  if (!isPem(key)) throw invalidOption('key', shown, 'the PEM text of the private key of cert, not its path')
  try {
    process.getBuiltinModule('node:tls').createSecureContext({ cert, key })
  } catch (error) {
    throw invalidOption('key', shown, `an unencrypted key that belongs to a valid cert (${messageOf(error)})`)
  }
}
