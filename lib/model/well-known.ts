import { NamedNode } from './terms.js'

export const RDF_NS = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'
export const XSD_NS = 'http://www.w3.org/2001/XMLSchema#'

export const RDF_TYPE = new NamedNode(`${RDF_NS}type`)
export const RDF_FIRST = new NamedNode(`${RDF_NS}first`)
export const RDF_REST = new NamedNode(`${RDF_NS}rest`)
export const RDF_NIL = new NamedNode(`${RDF_NS}nil`)
export const RDF_REIFIES = new NamedNode(`${RDF_NS}reifies`)
export const RDF_LANG_STRING = new NamedNode(`${RDF_NS}langString`)
export const RDF_DIR_LANG_STRING = new NamedNode(`${RDF_NS}dirLangString`)
export const RDF_JSON = new NamedNode(`${RDF_NS}JSON`)
export const RDF_XML_LITERAL = new NamedNode(`${RDF_NS}XMLLiteral`)

export const XSD_STRING = new NamedNode(`${XSD_NS}string`)
export const XSD_BOOLEAN = new NamedNode(`${XSD_NS}boolean`)
export const XSD_INTEGER = new NamedNode(`${XSD_NS}integer`)
export const XSD_DECIMAL = new NamedNode(`${XSD_NS}decimal`)
export const XSD_DOUBLE = new NamedNode(`${XSD_NS}double`)
export const XSD_DATE = new NamedNode(`${XSD_NS}date`)
