// The insides of regular expression classes, for the names of Turtle, SPARQL and XML.

/** PN_CHARS_BASE of Turtle §6.5, which is also XML's NameStartChar without `:` and `_`. */
export const NAME_LETTERS =
  'A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}'

/** What may follow the first character of a SPARQL variable name. */
const VARIABLE_CHARACTERS = `\\u0300-\\u036F${NAME_LETTERS}_0-9\\u00B7\\u203F-\\u2040`

/** PN_CHARS, which is also XML's NameChar without `:` and `.`. */
export const NAME_CHARACTERS = `${VARIABLE_CHARACTERS}\\-`

/** NameStartChar of XML 1.0 §2.3. */
export const XML_NAME_START = `${NAME_LETTERS}:_`

/** NameChar. */
export const XML_NAME_CHARACTERS = `${NAME_CHARACTERS}:.`

export const VARIABLE_NAME = new RegExp(`^[${NAME_LETTERS}_0-9][${VARIABLE_CHARACTERS}]*$`, 'u')
