/** A namespace with less of the subjects than this gives way to the folder above it. */
const LEAST_SHARE = 1 / 3
const ROOT = /^[^:]*:(?:\/\/[^/#]*\/?)?/

/** The namespace that most of the IRIs share. */
export function commonNamespace(iris: readonly string[]): string | undefined {
  let counts = new Map<string, number>()
  for (const iri of iris) add(counts, namespaceOf(iri), 1)
  const enough = Math.max(iris.length * LEAST_SHARE, Math.min(iris.length, 2))
  for (;;) {
    let best: string | undefined
    let deepest = 0
    for (const [namespace, count] of counts) {
      if (best === undefined || count > counts.get(best)!) best = namespace
      deepest = Math.max(deepest, depthOf(namespace))
    }
    if (best === undefined || counts.get(best)! >= enough || deepest === 0) return best
    const wider = new Map<string, number>()
    for (const [namespace, count] of counts) {
      const isDeepest = depthOf(namespace) === deepest
      add(wider, isDeepest ? namespaceOf(namespace.slice(0, -1)) : namespace, count)
    }
    counts = wider
  }
}

/** The namespace that an app means by a `baseIRI` which may lack its last `/` or `#`. */
export function namedNamespace(baseIRI: string, iris: readonly string[]): string {
  if (/[/#:]$/.test(baseIRI)) return baseIRI
  const countOf = (start: string): number => iris.filter(iri => iri.startsWith(start)).length
  const [slash, hash] = [`${baseIRI}/`, `${baseIRI}#`]
  if (countOf(hash) > countOf(slash)) return hash
  // As in `http://purl.obolibrary.org/obo/GO_`.
  return /[_=-]$/.test(baseIRI) ? baseIRI : slash
}

function namespaceOf(iri: string): string {
  const hash = iri.indexOf('#')
  if (hash >= 0) return iri.slice(0, hash + 1)
  const root = ROOT.exec(iri)?.[0] ?? ''
  const hasHost = root.includes('//')
  const path = iri.slice(root.length).split('?', 1)[0].slice(0, -1)
  const end = Math.max(path.lastIndexOf('/'), hasHost ? -1 : path.lastIndexOf(':'))
  return (hasHost ? root.replace(/\/?$/, '/') : root) + path.slice(0, end + 1)
}

/** How many folders lie between the root and a namespace. */
function depthOf(namespace: string): number {
  return namespace.replace(ROOT, '').split(/[/#:]/).length - 1
}

function add(counts: Map<string, number>, key: string, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count)
}
