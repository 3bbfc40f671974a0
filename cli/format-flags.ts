import { type Format, formats } from '../middleware/index.js'
import { UsageError } from './command.js'

type Ability = 'readQuads' | 'readResults' | 'writeQuads' | 'writeResults'

function able(abilities: readonly Ability[]): Format[] {
  return [...formats].filter(format => abilities.some(ability => ability in format))
}

export function formatIds(...abilities: Ability[]): string {
  return able(abilities)
    .map(format => format.id)
    .join(', ')
}

export function checkFormatFlag(
  flag: string,
  name: string | undefined,
  ...abilities: Ability[]
): void {
  if (name === undefined) return
  const candidates = [formats.find(name, 'quads'), formats.find(name, 'results')]
  if (able(abilities).some(format => candidates.includes(format))) return
  throw new UsageError(
    `--${flag} cannot be ${JSON.stringify(name)}. Use one of: ${formatIds(...abilities)}`,
  )
}
