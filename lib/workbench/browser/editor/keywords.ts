export const KEYWORDS: readonly string[] = [
  ...['SELECT', 'CONSTRUCT', 'DESCRIBE', 'ASK', 'WHERE', 'PREFIX', 'BASE', 'VERSION'],
  ...['DISTINCT', 'REDUCED', 'AS', 'FROM', 'NAMED', 'GROUP BY', 'HAVING', 'ORDER BY'],
  ...['ASC', 'DESC', 'LIMIT', 'OFFSET', 'VALUES', 'UNDEF', 'OPTIONAL', 'UNION', 'MINUS'],
  ...['GRAPH', 'SERVICE', 'SILENT', 'FILTER', 'BIND', 'EXISTS', 'NOT', 'IN', 'SEPARATOR'],
  ...['INSERT', 'DELETE', 'DATA', 'WITH', 'USING', 'LOAD', 'INTO', 'CLEAR', 'DROP', 'CREATE'],
  ...['ADD', 'MOVE', 'COPY', 'TO', 'DEFAULT', 'ALL', 'true', 'false'],
]

export const FUNCTIONS: readonly string[] = [
  ...['COUNT', 'SUM', 'MIN', 'MAX', 'AVG', 'SAMPLE', 'GROUP_CONCAT'],
  ...['BOUND', 'IF', 'COALESCE', 'sameTerm', 'isIRI', 'isURI', 'isBlank', 'isLiteral'],
  ...['isNumeric', 'STR', 'LANG', 'LANGDIR', 'hasLANG', 'hasLANGDIR', 'DATATYPE', 'IRI', 'URI'],
  ...['BNODE', 'STRDT', 'STRLANG', 'STRLANGDIR', 'UUID', 'STRUUID', 'STRLEN', 'SUBSTR'],
  ...['UCASE', 'LCASE', 'STRSTARTS', 'STRENDS', 'CONTAINS', 'STRBEFORE', 'STRAFTER', 'CONCAT'],
  ...['ENCODE_FOR_URI', 'langMatches', 'REGEX', 'REPLACE', 'ABS', 'ROUND', 'CEIL', 'FLOOR'],
  ...['RAND', 'NOW', 'YEAR', 'MONTH', 'DAY', 'HOURS', 'MINUTES', 'SECONDS', 'TIMEZONE', 'TZ'],
  ...['MD5', 'SHA1', 'SHA256', 'SHA384', 'SHA512'],
  ...['TRIPLE', 'SUBJECT', 'PREDICATE', 'OBJECT', 'isTRIPLE'],
]
