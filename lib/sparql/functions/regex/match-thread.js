// The thread for matches that take too long for the event loop. It is plain JavaScript, so that
// Node can start it as it stands. A message with no search asks for the next page of the last.
import { parentPort } from 'node:worker_threads'
import { RE2JS, RE2JSException } from 're2js'

const PAGE_LENGTH = 65_536

let compiled
let pages

/** @param {string | undefined} source */
function linearMatcher(source) {
  if (source === undefined) return undefined
  if (compiled?.pattern() === source) return compiled
  try {
    return (compiled = RE2JS.compile(source))
  } catch (error) {
    if (error instanceof RE2JSException) return undefined
    throw error
  }
}

/** @param {import('./regex.js').Search} search */
function* matchesOf({ text, native, linear }) {
  const matcher = linearMatcher(linear)?.matcher(text)
  if (matcher) {
    const group = number => matcher.group(number)
    while (matcher.find()) yield { start: matcher.start(), end: matcher.end(), group }
    return
  }
  for (const match of text.matchAll(native)) {
    yield { start: match.index, end: match.index + match[0].length, group: number => match[number] }
  }
}

/** In pages, so that the query can count their memory before there is too much. */
function* replaced(search, template) {
  let page = ''
  let copied = 0
  for (const { start, end, group } of matchesOf(search)) {
    page += search.text.slice(copied, start)
    copied = end
    for (const part of template) {
      page += typeof part === 'string' ? part : (group(part) ?? '')
      if (page.length < PAGE_LENGTH) continue
      yield page
      page = ''
    }
  }
  yield page + search.text.slice(copied)
}

/** @param {import('./regex.js').Search} search */
function hasMatch({ text, native, linear, clue }) {
  return clue.test(text) && (linearMatcher(linear) ?? native).test(text)
}

function answer({ search, template }) {
  if (search && !template) return hasMatch(search)
  if (search) pages = replaced(search, template)
  return pages.next().value
}

parentPort.on('message', message => parentPort.postMessage(answer(message)))
parentPort.postMessage('ready')
