import { withPrintedForm } from '../printed_forms.js'

/** In the order of their codes in well-known binary, from 1. */
const TYPES = [
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
]

/** A part of a geometry, as `mysql2` gives it and as well-known text. */
type Part = { value: unknown; text: string }

/**
 * Reads a geometry as MySQL sends it: an SRID, and then well-known binary. `mysql2` drops the type,
 * so that a line and a set of points look the same. This gives the same value, and notes its text.
 */
export function readGeometry(bytes: Buffer): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let offset = 0
  let isLittleEndian = true
  const advance = (size: number) => (offset += size) - size
  const integer = () => view.getUint32(advance(4), isLittleEndian)
  const double = () => view.getFloat64(advance(8), isLittleEndian)

  function point(): Part {
    const [x, y] = [double(), double()]
    return { value: { x, y }, text: `${x} ${y}` }
  }

  function list(item: () => Part): Part {
    const parts = Array.from({ length: integer() }, item)
    const text = parts.length > 0 ? `(${parts.map((part) => part.text)})` : ' EMPTY'
    return { value: parts.map(({ value }) => value), text }
  }

  function geometry(isNamed: boolean): Part {
    isLittleEndian = view.getUint8(advance(1)) === 1
    const type = TYPES[integer() - 1]
    const { value, text } = contentsOf(type)
    return { value, text: isNamed ? type + (type === 'POINT' ? `(${text})` : text) : text }
  }

  function contentsOf(type?: string): Part {
    if (!type) throw new RangeError('Unknown type of geometry')
    if (type === 'POINT') return point()
    if (type === 'LINESTRING') return list(point)
    if (type === 'POLYGON') return list(() => list(point))
    return list(() => geometry(type === 'GEOMETRYCOLLECTION'))
  }

  try {
    const srid = integer()
    const { value, text } = geometry(true)
    return withPrintedForm(value, srid === 0 ? text : `SRID=${srid};${text}`)
  } catch {
    // A column that was added to a table with rows holds no bytes. The driver gives null too.
    return null
  }
}
