import type { LayoutReply } from '../layout-worker.js'
import { pinLabels, withRoomForLabels } from './label-widths.js'

const LAYOUT_SECONDS = 30

/** All that Graphviz needs for our pictures. Nothing else reaches the page, whatever it writes. */
const SVG_ELEMENTS = new Set(['g', 'title', 'text', 'path', 'polygon', 'polyline', 'ellipse'])

/** Cached between pictures, as compiling Graphviz takes longer than most layouts. */
const idleWorkers: Worker[] = []

/** Lays out a DOT graph. */
export async function layOut(dot: string, signal: AbortSignal): Promise<SVGSVGElement> {
  signal.throwIfAborted()
  const worker =
    idleWorkers.pop() ??
    new Worker(new URL('layout-worker.js', import.meta.url), { type: 'module' })
  const markup = await ask(worker, withRoomForLabels(dot), signal).catch((error: unknown) => {
    worker.terminate()
    throw error
  })
  idleWorkers.push(worker)
  const svg = parseSvg(markup)
  pinLabels(svg)
  return svg
}

function ask(worker: Worker, dot: string, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const fail = (message: string): void => reject(new Error(message))
    const timeout = `The graph is too tangled to draw within ${LAYOUT_SECONDS} seconds.`
    setTimeout(() => fail(timeout), LAYOUT_SECONDS * 1000)
    signal.addEventListener('abort', () => fail('The picture is no longer wanted.'))
    worker.onerror = () => fail('Graphviz could not be loaded.')
    worker.onmessage = ({ data }: MessageEvent<LayoutReply>) =>
      'svg' in data ? resolve(data.svg) : fail(data.error)
    worker.postMessage(dot)
  })
}

function parseSvg(markup: string): SVGSVGElement {
  const svg = new DOMParser().parseFromString(markup, 'text/html').querySelector('svg')
  if (svg === null) throw new Error('Graphviz drew nothing.')
  for (const element of svg.querySelectorAll('*')) {
    if (!SVG_ELEMENTS.has(element.localName)) element.remove()
  }
  return document.importNode(svg, true)
}
