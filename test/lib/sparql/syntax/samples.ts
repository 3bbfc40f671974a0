export const prefixes = { '': 'http://example.org/' }

/** Requests that between them use every part of the grammar. */
export const SAMPLES = [
  'SELECT DISTINCT ?s (STRLEN(?o) + 1 AS ?n) FROM :a FROM NAMED :b { ?s :p ?o , "x"@en--ltr ; a :T } ORDER BY DESC(?n) ASC(?s) ?o LIMIT 5 OFFSET 2',
  'SELECT REDUCED * { { ?s :p 1.5 } UNION { GRAPH ?g { ?s :q -2e3 } } UNION {} MINUS { ?s :r true } }',
  'SELECT * { ?s :p ?o OPTIONAL { ?o :q ?v FILTER(?v > 1) FILTER BOUND(?s) } OPTIONAL { { ?o :r ?w FILTER(?s) } } }',
  'SELECT * { { ?s :p ?o FILTER(?v) } ?s :q ?v BIND(1 AS ?a) BIND(?a AS ?b) ?s :r ?b { ?b :t ?c } }',
  'SELECT ?k (COUNT(DISTINCT *) AS ?n) (GROUP_CONCAT(?o ; SEPARATOR = "|") AS ?all) { ?s :p ?o } GROUP BY (STR(?s) AS ?k) (?o * 2) HAVING (SUM(?o) > 2) ORDER BY MIN(?o) VALUES ?k { "a" }',
  'SELECT ?s (MAX(?o) AS ?m) { ?s :p ?o } GROUP BY ?s HAVING (?m > 1)',
  'ASK { ?s (:a|^:b)/:c*/!(:d|^a)/(:e+)? ?o . ?o :p [ :q ( 1 [] ( ) ) ] . _:x ^(:a/:b) _:x }',
  'ASK { FILTER(!(?a || ?b && ?c) && ?a - (?b - -1) / - 2 IN (1, 2) || ?d NOT IN () || (?a < ?b) = (?c >= ?d)) }',
  'ASK { FILTER NOT EXISTS { ?s :p ?o FILTER EXISTS { SELECT ?s { ?s :q ?z } LIMIT 1 } } FILTER :f(?s, IF(?a, isURI(?b), BNODE())) }',
  'CONSTRUCT { ?s :p [ :q ?o ] } WHERE { SERVICE SILENT :remote { ?s :p ?o } } ORDER BY ?o LIMIT 1',
  'CONSTRUCT WHERE { ?s :p ?o }',
  'DESCRIBE :a ?x { VALUES (?x ?y) { (:a UNDEF) (<<( :s :p "007"^^:short )>> """a\n"b""") } }',
  'SELECT * { << ?s :p ?o ~ :r >> :q <<( ?s a [] )>> ~ ?r {| :by ?who |} {| :at 1 |} BIND(<<( ?s :p 1 )>> AS ?t) }',
  'INSERT DATA { :s :p _:a . GRAPH :g { _:a :q 1 } } ; DELETE DATA { :s :p "x" } ; DELETE WHERE { GRAPH ?g { ?s ?p ?o } }',
  'WITH :g DELETE { ?s :p ?o } INSERT { GRAPH ?o { ?s :q [] } } USING :a USING NAMED :b WHERE { ?s :p ?o }',
  'LOAD SILENT :a INTO GRAPH :b ; LOAD :a ; CLEAR ALL ; DROP SILENT NAMED ; CLEAR DEFAULT ; DROP GRAPH :g ; CREATE GRAPH :g ; ADD DEFAULT TO :g ; MOVE SILENT GRAPH :g TO DEFAULT ; COPY :a TO :b',
]

/** SSE on one line, with its blank nodes and hidden variables numbered in order. */
export function normalized(sse: string): string {
  const numbers = new Map<string, number>()
  return sse.replace(/\s+/g, ' ').replace(/(\?\?\.?|_:)[^\s()]+/g, (name, kind: string) => {
    if (!numbers.has(name)) numbers.set(name, numbers.size)
    return kind + numbers.get(name)
  })
}
