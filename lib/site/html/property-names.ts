import { preferredText } from '../../formats/writing/display/labels.js'
import { literal } from '../../model/factory.js'
import type { Direction } from '../data/reader.js'
import { iris } from '../data/vocabulary.js'

const LANGUAGES = ['en', 'de', 'fr', 'es']

/**
 * Names for the common properties, which data rarely labels, in the order of `LANGUAGES`. After a
 * `^`, the name of what points at a term with the property.
 */
const NAMES: Readonly<Record<string, string>> = {
  'rdf:type': 'Type|Typ|Type|Tipo',
  '^rdf:type': 'Instances|Instanzen|Instances|Instancias',
  '^rdf:first': 'In a list of|In einer Liste von|Dans une liste de|En una lista de',
  'rdfs:domain': 'Domain|Definitionsbereich|Domaine|Dominio',
  '^rdfs:domain': 'Domain of|Definitionsbereich von|Domaine de|Dominio de',
  'rdfs:range': 'Range|Wertebereich|Portée|Rango',
  '^rdfs:range': 'Range of|Wertebereich von|Portée de|Rango de',
  'rdfs:label': 'Label|Bezeichnung|Libellé|Etiqueta',
  'rdfs:comment': 'Comment|Kommentar|Commentaire|Comentario',
  'rdfs:seeAlso': 'See also|Siehe auch|Voir aussi|Véase también',
  'rdfs:subClassOf': 'Subclass of|Unterklasse von|Sous-classe de|Subclase de',
  '^rdfs:subClassOf': 'Subclasses|Unterklassen|Sous-classes|Subclases',
  'rdfs:subPropertyOf': 'Subproperty of|Untereigenschaft von|Sous-propriété de|Subpropiedad de',
  '^rdfs:subPropertyOf': 'Subproperties|Untereigenschaften|Sous-propriétés|Subpropiedades',
  'skos:prefLabel skosxl:prefLabel':
    'Preferred label|Bevorzugte Bezeichnung|Terme préféré|Término preferido',
  'skos:altLabel skosxl:altLabel': 'Alternative label|Weitere Bezeichnung|Autre terme|Otro término',
  'skos:definition obo:IAO_0000115': 'Definition|Definition|Définition|Definición',
  'skos:scopeNote': 'Scope note|Hinweis zum Gebrauch|Note d’application|Nota de alcance',
  'skos:notation': 'Notation|Notation|Notation|Notación',
  'skos:example': 'Example|Beispiel|Exemple|Ejemplo',
  'skos:broader ^skos:narrower': 'Broader|Oberbegriffe|Concepts génériques|Conceptos genéricos',
  'skos:narrower ^skos:broader':
    'Narrower|Unterbegriffe|Concepts spécifiques|Conceptos específicos',
  'skos:related ^skos:related':
    'Related|Verwandte Begriffe|Concepts associés|Conceptos relacionados',
  'skos:inScheme': 'In scheme|Im Vokabular|Dans le vocabulaire|En el vocabulario',
  '^skos:inScheme': 'Concepts|Begriffe|Concepts|Conceptos',
  'skos:hasTopConcept ^skos:topConceptOf':
    'Top concepts|Oberste Begriffe|Concepts de tête|Conceptos principales',
  'skos:topConceptOf ^skos:hasTopConcept':
    'Top concept of|Oberster Begriff von|Concept de tête de|Concepto principal de',
  'skos:exactMatch': 'Exact match|Genaue Entsprechung|Équivalent exact|Equivalente exacto',
  'skos:closeMatch': 'Close match|Nahe Entsprechung|Équivalent proche|Equivalente cercano',
  'dcterms:title dc:title': 'Title|Titel|Titre|Título',
  'dcterms:description dc:description': 'Description|Beschreibung|Description|Descripción',
  'dcterms:created': 'Created|Erstellt|Création|Creación',
  'dcterms:modified': 'Modified|Geändert|Modification|Modificación',
  'dcterms:license': 'Licence|Lizenz|Licence|Licencia',
}

const byProperty = new Map(
  Object.entries(NAMES).flatMap(([properties, names]) =>
    properties.split(' ').map(name => {
      const direction = name.startsWith('^') ? 'incoming' : 'outgoing'
      return [`${direction} ${iris(name.replace('^', ''))[0].value}`, names] as const
    }),
  ),
)

export function commonName(
  property: string,
  direction: Direction,
  languages: readonly string[],
): { value: string; language: string } | undefined {
  const names = byProperty.get(`${direction} ${property}`)?.split('|') ?? []
  const texts = names.map((name, at) => literal(name, LANGUAGES[at]))
  return preferredText(texts, ...languages)
}
