import type { PageSettings } from '../contract.js'
import { button, h } from './dom.js'
import { DataView } from './views/data-view.js'
import { showHelp } from './views/help.js'
import { QueryView } from './views/query-view.js'
import { Tabs } from './widgets/tabs.js'
import { Workspace } from './workspace.js'

const settings = JSON.parse(document.body.dataset.settings!) as PageSettings
const workspace = new Workspace(settings, new URL('.', import.meta.url))
const query = new QueryView(workspace)
const data = new DataView(workspace)
const views = new Tabs('Tools', [
  { label: 'Query', content: query.element },
  { label: 'Data', content: data.element, onShow: () => data.refresh() },
])
const siteLink =
  workspace.site && h('a', { href: new URL('-/about', workspace.site).href }, 'Browse')

document.body.replaceChildren(
  h('header', {}, h('h1', {}, settings.title), views.list, siteLink, button('Help', showHelp)),
  h('main', {}, views.panels),
)
query.open()

addEventListener('hashchange', () => {
  views.show('Query')
  query.open()
})
