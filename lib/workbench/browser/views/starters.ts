export interface Starter {
  readonly title: string
  readonly query: string
}

/** Each looks in the named graphs too, so that it finds something in any data. */
export const STARTERS: readonly Starter[] = [
  {
    title: 'What is linked to most?',
    query: `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
SELECT ?thing (SAMPLE(?label) AS ?name)
  (COUNT(DISTINCT ?s) AS ?links)
WHERE {
  {
    SELECT DISTINCT ?thing WHERE {
      { ?thing ?p ?o } UNION { GRAPH ?g { ?thing ?p ?o } }
    }
    LIMIT 5000
  }
  OPTIONAL {
    { ?s ?q ?thing } UNION { GRAPH ?h { ?s ?q ?thing } }
  }
  OPTIONAL {
    { ?thing rdfs:label|skos:prefLabel ?label }
    UNION
    { GRAPH ?i { ?thing rdfs:label|skos:prefLabel ?label } }
  }
}
GROUP BY ?thing
ORDER BY DESC(?links)
LIMIT 100`,
  },
  {
    title: 'What kinds of thing are there?',
    query: `SELECT ?class (COUNT(DISTINCT ?s) AS ?things) WHERE {
  { ?s a ?class } UNION { GRAPH ?g { ?s a ?class } }
}
GROUP BY ?class
ORDER BY DESC(?things)`,
  },
  {
    title: 'A corner of the data, to draw',
    query: `CONSTRUCT { ?s ?p ?o } WHERE {
  { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }
}
LIMIT 25`,
  },
  {
    title: 'Search by words (rdfware and Jena)',
    query: `PREFIX text: <http://jena.apache.org/text#>
SELECT ?thing ?text ?score WHERE {
  { (?thing ?score ?text) text:query ("a" 50) }
  UNION { GRAPH ?g { (?thing ?score ?text) text:query ("a" 50) } }
}
ORDER BY DESC(?score)`,
  },
  {
    title: 'Some statements',
    query: `SELECT ?s ?p ?o WHERE {
  { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }
}
LIMIT 100`,
  },
  {
    title: 'Which properties are used?',
    query: `SELECT ?property (COUNT(*) AS ?uses) WHERE {
  { ?s ?property ?o } UNION { GRAPH ?g { ?s ?property ?o } }
}
GROUP BY ?property
ORDER BY DESC(?uses)`,
  },
  {
    title: 'Which named graphs are there?',
    query: `SELECT ?graph (COUNT(*) AS ?statements) WHERE {
  GRAPH ?graph { ?s ?p ?o }
}
GROUP BY ?graph
ORDER BY ?graph`,
  },
]

export function starterText({ title, query }: Starter): string {
  return `# ${title}\n${query}\n`
}

export const FIRST_SCRATCHPAD = STARTERS.slice(0, 3).map(starterText).join('\n#---\n')

export const FIRST_DATA = `@prefix ex: <https://example.org/> .
@prefix schema: <https://schema.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

# Paste Turtle, JSON-LD, RDF/XML or any other format.
ex:jupiter a ex:Planet ;
  schema:name "Jupiter"@en, "Júpiter"@es ;
  ex:moon ex:io, ex:europa .

ex:io schema:name "Io" ;
  ex:discovered "1610"^^xsd:gYear .

ex:europa schema:name "Europa" ;
  ex:orbit [ ex:days 3.55 ] .
`
