// Graphviz cannot see the browser's fonts, and takes each label to be in Helvetica.

const FONT_SIZE = 12
const POINTS_PER_INCH = 72
/** In inches: both margins of a box. */
const MARGINS = 0.36
/** In ems, as Graphviz has them: a space, and about the least for a letter that is not narrow. */
const SPACE = 0.278
const LETTER = 0.5
const NOT_NARROW = /[^fIijlrt\p{P}\s|]/gu

const DOT_STRING = /"(?:[^"\\]|\\.)*"/g
/** What stands before a line's label, and the label as `writeDot` has escaped it. */
const LABELLED = /^((?:[^"\n]|"(?:[^"\\]|\\.)*")*?)\[label="((?:[^"\\]|\\.)*)"/gm

let context: CanvasRenderingContext2D | undefined

function widthOf(text: string, size = FONT_SIZE): number {
  context ??= document.createElement('canvas').getContext('2d')!
  // Small text is measured in whole pixels, and a picture is zoomed.
  context.font = `${10 * size}px Helvetica, sans-serif`
  return context.measureText(text).width / 10
}

/** In ems. It errs on the narrow side of what Graphviz takes. */
function assumedWidthOf(text: string): number {
  return SPACE * text.length + (LETTER - SPACE) * (text.match(NOT_NARROW)?.length ?? 0)
}

/** Asks for the room that each label needs here: as a box's width, or else by spaces around it. */
export function withRoomForLabels(dot: string): string {
  return dot.replace(LABELLED, (whole, start: string, label: string) => {
    const lines = label
      .replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped))
      .replaceAll('&amp;', '&')
      .split('\n')
    const isBox = !/->|graph /.test(start.replace(DOT_STRING, ''))
    if (isBox) {
      const inches = Math.max(...lines.map(line => widthOf(line))) / POINTS_PER_INCH + MARGINS
      return `${whole}, width=${inches.toFixed(2)}`
    }
    const lacking = lines.map(line => widthOf(line) / FONT_SIZE - assumedWidthOf(line))
    const spaces = ' '.repeat(Math.ceil(Math.max(0, ...lacking) / SPACE / 2))
    const padded = label.replace(/\\./g, escape =>
      escape === '\\n' ? `${spaces}\\n${spaces}` : escape,
    )
    return `${start}[label="${spaces}${padded}${spaces}"`
  })
}

/** Holds each label to its width, so that a saved picture fits in other fonts too. */
export function pinLabels(svg: SVGSVGElement): void {
  for (const text of svg.querySelectorAll('text')) {
    text.textContent = text.textContent.trim()
    const width = widthOf(text.textContent, Number(text.getAttribute('font-size')))
    text.setAttribute('textLength', width.toFixed(1))
    text.setAttribute('lengthAdjust', 'spacingAndGlyphs')
  }
}
