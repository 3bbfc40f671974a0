import { readFile } from 'node:fs/promises'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type * as RDF from '@rdfjs/types'
import { open } from '../../lib/client/open.js'
import type { Dataset } from '../../lib/model/dataset.js'
import { namedNode } from '../../lib/model/factory.js'
import { readList } from '../../lib/model/list.js'
import { RDF_TYPE } from '../../lib/model/well-known.js'
import type { TestCase } from './suite.js'

export const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#'

/** A term of a manifest, from which its properties can be followed. */
export class ManifestNode {
  readonly term: RDF.Term
  readonly dataset: Dataset
  readonly #manifestUrl: string

  constructor(term: RDF.Term, dataset: Dataset, manifestUrl: string) {
    this.term = term
    this.dataset = dataset
    this.#manifestUrl = manifestUrl
  }

  /** A relative IRI in a manifest has become a `file:` URL. */
  get value(): string {
    return this.term.value
  }

  get path(): string {
    return fileURLToPath(this.value)
  }

  /** The base that a file is to be read with: by `mf:assumedTestBase`, or else its own URL. */
  get baseIRI(): string {
    const [assumed] = this.dataset.match(null, namedNode(`${MF}assumedTestBase`))
    const folder = new URL('.', this.#manifestUrl).href
    return assumed ? this.value.replace(folder, assumed.object.value) : this.value
  }

  get types(): string[] {
    return this.all(RDF_TYPE.value).map(type => type.value)
  }

  text(): Promise<string> {
    return readFile(this.path, 'utf8')
  }

  /** The file as RDF, in the format that it has or that is named. */
  quads(format?: string): Promise<Dataset> {
    return open(this.path, { format, baseIRI: this.baseIRI }).toDataset()
  }

  all(predicate: string): ManifestNode[] {
    const quads = this.dataset.match(this.term, namedNode(predicate)).toArray()
    return quads.map(quad => this.#node(quad.object))
  }

  get(predicate: string): ManifestNode | undefined {
    return this.all(predicate)[0]
  }

  /** The items of the RDF lists that the property has. */
  list(predicate: string): ManifestNode[] {
    const items = this.all(predicate).flatMap(head => readList(this.dataset, head.term))
    return items.map(item => this.#node(item))
  }

  #node(term: RDF.Term): ManifestNode {
    return new ManifestNode(term, this.dataset, this.#manifestUrl)
  }
}

export function isManifest(path: string): boolean {
  return /manifest[^/\\]*\.ttl$/.test(path)
}

/** The manifest's own entries. Those that it includes are found by walking the folder. */
export async function loadManifest(path: string): Promise<TestCase[]> {
  const dataset = await open(path, { format: 'turtle' }).toDataset()
  const lists = dataset.match(null, namedNode(`${MF}entries`)).toArray()
  return lists.flatMap(({ subject }) => {
    const manifest = new ManifestNode(subject, dataset, pathToFileURL(path).href)
    return manifest.list(`${MF}entries`).map(entry => {
      const name = entry.get(`${MF}name`)?.value ?? entry.value
      const id =
        entry.term.termType === 'NamedNode' ? entry.value : `${pathToFileURL(path).href}#${name}`
      return { id, name, entry, manifest }
    })
  })
}
