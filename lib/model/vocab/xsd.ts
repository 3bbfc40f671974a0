import { vocabulary } from '../namespace.js'
import { XSD_NS } from '../well-known.js'

/** The XML Schema datatypes, and the facets by which OWL restricts them. */
// prettier-ignore
export const xsd = vocabulary(XSD_NS, [
  'ENTITIES', 'ENTITY', 'ID', 'IDREF', 'IDREFS', 'NCName', 'NMTOKEN', 'NMTOKENS', 'NOTATION',
  'Name', 'QName', 'anyAtomicType', 'anySimpleType', 'anyType', 'anyURI', 'base64Binary', 'boolean',
  'byte', 'date', 'dateTime', 'dateTimeStamp', 'dayTimeDuration', 'decimal', 'double', 'duration',
  'float', 'fractionDigits', 'gDay', 'gMonth', 'gMonthDay', 'gYear', 'gYearMonth', 'hexBinary',
  'int', 'integer', 'language', 'length', 'long', 'maxExclusive', 'maxInclusive', 'maxLength',
  'minExclusive', 'minInclusive', 'minLength', 'negativeInteger', 'nonNegativeInteger',
  'nonPositiveInteger', 'normalizedString', 'pattern', 'positiveInteger', 'short', 'string', 'time',
  'token', 'totalDigits', 'unsignedByte', 'unsignedInt', 'unsignedLong', 'unsignedShort',
  'yearMonthDuration',
])
