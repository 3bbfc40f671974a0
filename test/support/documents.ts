import { rdfXml } from './reading.js'

const XSD = 'http://www.w3.org/2001/XMLSchema#'

const LINES = [
  '# é\r',
  '<urn:s> <urn:p> "€𝄞 \\"q\\" \\u00e9\\U0001D11E"@en-GB .\r',
  `_:a.b <urn:p> "1"^^<${XSD}integer> . # note`,
  '<urn:s> <urn:p> <<( _:a.b <urn:p> "x"@ar--rtl )>> .',
].join('\n')

const TURTLE = `@prefix e: <http://example.org/> . PREFIX é: <urn:é:>\r
# 𝄞
e:s a e:T ; e:p 1.5e0, -2, .5, true, "€"@en-GB, """a\r\n"b" """^^é:t, 'c\\'' ;
  e:l ( 1 [ e:p <rel> ] () ), e:a.b\\-c, _:x.`

/** For each format, a small document that uses much of its syntax. */
export const QUAD_DOCUMENTS = {
  ntriples: LINES,
  nquads: `${LINES}\n<urn:s> <urn:p> _:a <urn:g> .`,
  turtle: `${TURTLE}\ne:s e:p e:o ~ e:r {| e:q << e:a e:b "x"@ar--rtl >> |} .`,
  trig: `${TURTLE}\nGRAPH e:g { e:s e:p e:o } _:g { e:s e:p "𝄞" . }`,
  n3: `${TURTLE}\ne:a = e:b ; is e:p of e:c . e:a!e:p e:q 1 .`,
  jsonld: `[{"@context": {"e": "http://example.org/", "l": {"@id": "e:l", "@container": "@list"}},\r
    "@id": "e:s", "e:p": ["€𝄞\\n\\u00e9", 1.5e3, true, {"@value": "x", "@language": "en"}], "l": [1, {"@id": "_:b"}]},
    {"@id": "urn:g", "@graph": {"@id": "_:b", "urn:p": {"@value": {"b": null}, "@type": "@json"}}}]`,
  rdfxml: rdfXml(
    `<e:T rdf:about="&e;s" e:a="é">\r\n<e:p xml:lang="en">€<![CDATA[<𝄞>]]><!-- c -->&amp;\r\n</e:p>
     <e:x rdf:parseType="Literal"><b>&lt;</b></e:x>
     <e:l rdf:parseType="Collection"><rdf:Description rdf:nodeID="n"/></e:l></e:T>`,
    '<?xml version="1.0"?>\n<!DOCTYPE rdf:RDF [<!ENTITY e "http://example.org/">]>',
  ),
  trix: `<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"><graph><uri>urn:g</uri>
    <triple><id>a</id><uri>urn:p</uri><plainLiteral xml:lang="en">€𝄞&amp;</plainLiteral></triple></graph>
    <graph><triple><id>a</id><uri>urn:p</uri><typedLiteral datatype="${XSD}integer">1</typedLiteral></triple></graph></TriX>`,
  rdfjson: `{"urn:s": {"urn:p": [{"type": "literal", "value": "€𝄞", "lang": "en"}, {"type": "bnode", "value": "_:a"}]},
    "_:a": {"urn:p": [{"type": "uri", "value": "urn:o"}, {"type": "literal", "value": "1", "datatype": "${XSD}integer"}]}}`,
  html: `<!DOCTYPE html><html prefix="e: http://example.org/"><body>\r
    <p about="#s" property="e:p">€ &amp;\r\n𝄞</p>
    <div itemscope itemtype="http://example.org/T"><span itemprop="name">é</span></div>
    <script type="application/ld+json">{"@id": "#s", "urn:p": "𝄞"}</script></body></html>`,
}

export const RESULT_DOCUMENTS = {
  'sparql-json': `{"head": {"vars": ["a", "b"]}, "results": {"bindings": [
    {"a": {"type": "uri", "value": "urn:a"}, "b": {"type": "literal", "value": "€𝄞", "xml:lang": "ar", "its:dir": "rtl"}},
    {"b": {"type": "triple", "value": {"subject": {"type": "bnode", "value": "n"},
      "predicate": {"type": "uri", "value": "urn:p"}, "object": {"type": "literal", "value": "1", "datatype": "${XSD}integer"}}}}]}}`,
  'sparql-xml': `<sparql xmlns="http://www.w3.org/2005/sparql-results#" xmlns:its="http://www.w3.org/2005/11/its">
    <head><variable name="a"/><variable name="b"/><link href="x"/></head><results>
    <result><binding name="a"><uri>urn:a</uri></binding><binding name="b"><literal xml:lang="ar" its:dir="rtl">€𝄞</literal></binding></result>
    <result><binding name="b"><triple><subject><bnode>n</bnode></subject><predicate><uri>urn:p</uri></predicate>
      <object><literal datatype="${XSD}integer">1</literal></object></triple></binding></result></results></sparql>`,
  tsv: '?a\t?b\r\n<urn:a>\t"€𝄞"@ar--rtl\r\n\t<<( _:n <urn:p> 1 )>>\r\n',
  csv: 'a,b\r\nurn:a,"€,""𝄞""\r\nx"\r\n,_:n\r\n',
}
