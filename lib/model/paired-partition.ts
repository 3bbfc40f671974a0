export interface Edge {
  readonly label: number
  readonly to: number
}

export interface Vertex {
  /** Vertices can be paired only if they share this. */
  readonly colour: string
  readonly edges: readonly Edge[]
}

/** As many vertices of one graph as of the other, which nothing has told apart so far. */
interface Cell {
  readonly start: number
  /** On each side. */
  size: number
  readonly parent?: Cell
  queued: boolean
}

/**
 * Colour refinement of two graphs at once, with undo. Of 2n vertices the first n are the left graph
 * and the rest the right. A cell that splits unevenly between the two shows that no isomorphism
 * agrees with the pairs made so far.
 */
export class PairedPartition {
  readonly #vertices: readonly Vertex[]
  readonly #half: number
  /** Each cell is one range in the first half of this, and the same range in the second half. */
  readonly #order: number[]
  readonly #position: number[]
  readonly #cellOf: Cell[]
  readonly #splits: Cell[] = []
  #queue: Cell[]
  #newlyPaired: number[] = []

  constructor(vertices: readonly Vertex[]) {
    const everything: Cell = { start: 0, size: vertices.length / 2, queued: true }
    this.#vertices = vertices
    this.#half = everything.size
    this.#order = vertices.map((_, vertex) => vertex)
    this.#position = [...this.#order]
    this.#cellOf = vertices.map(() => everything)
    this.#queue = [everything]
  }

  /** The present state, for `undo`. */
  get mark(): number {
    return this.#splits.length
  }

  /** Separates the vertices by colour and by their surroundings. False if the graphs differ. */
  start(): boolean {
    const byColour = new Map<string, number[]>()
    this.#vertices.forEach(({ colour }, vertex) => append(byColour, colour, vertex))
    return [...byColour.values()].every(group => this.#split(group)) && this.#refine()
  }

  isPaired(vertex: number): boolean {
    return this.#cellOf[vertex].size === 1
  }

  /** Up to `limit` of the right vertices that a left vertex may still be paired with. */
  candidates(vertex: number, limit = Infinity): number[] {
    const { start, size } = this.#cellOf[vertex]
    return this.#order.slice(this.#half + start, this.#half + start + Math.min(size, limit))
  }

  /** Gives the left vertices that this pair settles, or nothing if it leads to a contradiction. */
  pair(left: number, right: number): number[] | undefined {
    this.#newlyPaired = []
    this.#split([left, right])
    return this.#refine() ? this.#newlyPaired : undefined
  }

  undo(mark: number): void {
    for (const cell of this.#queue) cell.queued = false
    this.#queue = []
    for (const cell of this.#splits.splice(mark).reverse()) {
      cell.parent!.size += cell.size
      for (const vertex of this.#members(cell)) this.#cellOf[vertex] = cell.parent!
    }
  }

  #members({ start, size }: Cell): number[] {
    const left = this.#order.slice(start, start + size)
    return left.concat(this.#order.slice(this.#half + start, this.#half + start + size))
  }

  #refine(): boolean {
    for (let cell; (cell = this.#queue.pop());) {
      cell.queued = false
      const neighboursByLabel = new Map<number, number[]>()
      for (const vertex of this.#members(cell)) {
        for (const { label, to } of this.#vertices[vertex].edges) {
          append(neighboursByLabel, label, to)
        }
      }
      for (const neighbours of neighboursByLabel.values()) {
        if (!this.#splitByFrequency(neighbours)) return false
      }
    }
    return true
  }

  /** Separates the members of each cell by how often they occur in the list. */
  #splitByFrequency(vertices: readonly number[]): boolean {
    // One neighbour in each graph is by far the most common case, and needs no counting.
    if (vertices.length === 2 && vertices[0] !== vertices[1]) {
      return this.#cellOf[vertices[0]] === this.#cellOf[vertices[1]] && this.#split(vertices)
    }
    const counts = new Map<number, number>()
    for (const vertex of vertices) counts.set(vertex, (counts.get(vertex) ?? 0) + 1)
    const groups = new Map<number, number[]>()
    for (const [vertex, count] of counts) {
      append(groups, count * this.#half + this.#cellOf[vertex].start, vertex)
    }
    return [...groups.values()].every(group => this.#split(group))
  }

  /** Moves some members of one cell to its end, where they form a new cell. */
  #split(group: readonly number[]): boolean {
    const size = group.filter(vertex => vertex < this.#half).length
    if (size * 2 !== group.length) return false
    const parent = this.#cellOf[group[0]]
    if (size === parent.size) return true

    parent.size -= size
    const cell: Cell = { start: parent.start + parent.size, size, parent, queued: false }
    let left = cell.start
    let right = cell.start + this.#half
    for (const vertex of group) {
      this.#move(vertex, vertex < this.#half ? left++ : right++)
      this.#cellOf[vertex] = cell
    }
    this.#splits.push(cell)
    if (cell.size === 1) this.#newlyPaired.push(this.#order[cell.start])
    if (parent.size === 1) this.#newlyPaired.push(this.#order[parent.start])

    // Hopcroft's rule, which keeps the work at n log n: the larger part tells nothing more.
    const informative = parent.queued || cell.size <= parent.size ? cell : parent
    informative.queued = true
    this.#queue.push(informative)
    return true
  }

  #move(vertex: number, position: number): void {
    const displaced = this.#order[position]
    this.#position[displaced] = this.#position[vertex]
    this.#order[this.#position[vertex]] = displaced
    this.#position[vertex] = position
    this.#order[position] = vertex
  }
}

function append<Key>(groups: Map<Key, number[]>, key: Key, vertex: number): void {
  const group = groups.get(key)
  if (group) group.push(vertex)
  else groups.set(key, [vertex])
}
