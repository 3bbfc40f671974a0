/** Suggestions under the search box, as a WAI-ARIA combobox. Pages work without it. */
export const SCRIPT = `
const form = document.querySelector('form[data-suggest]')
const box = form.elements.q
const make = (tag, properties) => Object.assign(document.createElement(tag), properties)
const options = make('ul', { id: '-suggestions', role: 'listbox', ariaLabel: 'Suggestions' })
form.append(options)
Object.assign(box, { role: 'combobox', ariaAutoComplete: 'list' })
box.setAttribute('aria-controls', options.id)
let found = []
let active = -1
let pending

function show(suggestions) {
  found = suggestions
  options.replaceChildren(...found.map(({ label, language, note, href }, at) => {
    const option = make('li', { id: '-suggestion-' + at, role: 'option', onclick: () => location.assign(href) })
    option.append(make('bdi', { textContent: label, lang: language }), ' ', make('small', { textContent: note }))
    return option
  }))
  options.hidden = found.length === 0
  box.ariaExpanded = String(!options.hidden)
  activate(-1)
}

function activate(at) {
  active = at
  for (const option of options.children) option.ariaSelected = String(option === options.children[at])
  if (at < 0) box.removeAttribute('aria-activedescendant')
  else box.setAttribute('aria-activedescendant', options.children[at].id)
}

function dismiss() {
  pending?.abort()
  show([])
}

box.addEventListener('input', async () => {
  pending?.abort()
  const { signal } = (pending = new AbortController())
  const url = new URL(form.dataset.suggest, location.href)
  url.searchParams.set('q', box.value)
  await new Promise(resolve => setTimeout(resolve, 120))
  try {
    const response = await fetch(url, { signal })
    const suggestions = response.ok ? await response.json() : []
    show(suggestions.map(each => ({ ...each, href: new URL(each.href, url) })))
  } catch {
    if (!signal.aborted) show([])
  }
})
box.addEventListener('keydown', event => {
  if (options.hidden || event.isComposing) return
  const step = { ArrowDown: 1, ArrowUp: found.length }[event.key]
  if (step) activate((active + 1 + step) % (found.length + 1) - 1)
  else if (event.key === 'Enter' && active >= 0) location.assign(found[active].href)
  else if (event.key === 'Escape') dismiss()
  else return
  event.preventDefault()
})
box.addEventListener('blur', dismiss)
options.addEventListener('mousedown', event => event.preventDefault())
show([])

// A browser sends no fragment, so a hash IRI first arrives at the list on its document's page.
for (const link of document.querySelectorAll('.members a[id]')) {
  if (new URL('#' + link.id, location.href).hash === location.hash) location.replace(link.href)
}
`
