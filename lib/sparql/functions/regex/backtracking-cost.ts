import { areDisjoint, type CharSet } from './char-set.js'
import type { RegexNode, Repeat } from './tree.js'

/** The worst that a backtracking matcher can do with a node, from one position. */
interface Cost {
  /** To try every way. */
  readonly steps: number
  /** How often what follows the node is then tried. */
  readonly ways: number
}

/** A backtracking matcher may run when it provably stays within these, so time stays linear. */
const FREE_STEPS = 100_000
const STEPS_PER_CHAR = 256

/** Past this length a loop could overflow the native matcher's stack. */
const LONGEST_WITH_LOOPS = 2 ** 20

/** The longest text, or -1, on which a backtracking matcher cannot be slow. */
export function longestSafeText(tree: RegexNode): number {
  if (costOf(tree, 2 ** 30).steps <= STEPS_PER_CHAR) return Infinity
  let longest = -1
  for (let length = 0; length <= LONGEST_WITH_LOOPS; length = Math.ceil(length * 1.5) + 1) {
    const starts = isAnchored(tree) ? 1 : length + 1
    if (!(starts * costOf(tree, length).steps <= FREE_STEPS + STEPS_PER_CHAR * length)) break
    longest = length
  }
  return longest
}

function isAnchored(node: RegexNode): boolean {
  if (node.type === 'group') return isAnchored(node.body)
  if (node.type === 'sequence') return node.items.length > 0 && isAnchored(node.items[0])
  return node.type === 'anchor' && node.at === 'start'
}

function costOf(node: RegexNode, length: number): Cost {
  switch (node.type) {
    case 'chars':
    case 'anchor':
      return { steps: 1, ways: 1 }
    case 'backReference':
      return { steps: length + 1, ways: 1 }
    case 'group':
      return costOf(node.body, length)
    case 'choice':
      return node.items
        .map(item => costOf(item, length))
        .reduce((sum, cost) => ({ steps: sum.steps + cost.steps, ways: sum.ways + cost.ways }))
    case 'sequence':
      return sequenceCost(node.items, length)
    case 'repeat':
      return repeatCost(node, length)
  }
}

function sequenceCost(items: readonly RegexNode[], length: number): Cost {
  let steps = 1
  let ways = 1
  items.forEach((item, at) => {
    const cost = costOf(item, length)
    if (endsInOnePlace(item, items.at(at + 1))) {
      steps += ways * (cost.steps + cost.ways)
    } else {
      steps += ways * cost.steps
      ways *= cost.ways
    }
  })
  return { steps, ways }
}

function repeatCost({ body, min, max }: Repeat, length: number): Cost {
  const { steps, ways } = costOf(body, length)
  // Past the minimum, each round has to take a character.
  const rounds = Math.min(max, min + length)
  if (ways === 1) return { steps: (rounds + 1) * steps, ways: rounds - min + 1 }
  const paths = ways ** (rounds + 1)
  return { steps: paths * steps, ways: paths }
}

/** In `\w+@`, the loop can only stop where its run of characters does: elsewhere `@` fails at once. */
function endsInOnePlace(item: RegexNode, next: RegexNode | undefined): boolean {
  if (item.type === 'group') return endsInOnePlace(item.body, next)
  if (item.type !== 'repeat' || item.body.type !== 'chars' || next === undefined) return false
  const following = firstSet(next)
  return following !== undefined && areDisjoint(item.body.set, following)
}

/** The set that a node must start with, where that is plain to see. */
function firstSet(node: RegexNode): CharSet | undefined {
  if (node.type === 'chars') return node.set
  if (node.type === 'anchor' && node.at === 'end') return []
  if (node.type === 'group' || (node.type === 'repeat' && node.min > 0)) return firstSet(node.body)
  return node.type === 'sequence' && node.items.length > 0 ? firstSet(node.items[0]) : undefined
}
