/** The colours of every page, light and dark. */
export const PALETTE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --inset: #f6f7f9; --line: #dfe3e8;
  --text: #1b2129; --quiet: #5a6573; --link: #1558c0; --notice: #fdf3d7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11151a; --card: #1a2027; --inset: #151a20; --line: #2f3843;
    --text: #e4e8ed; --quiet: #9aa6b4; --link: #86b7ff; --notice: #3a3115;
  }
}`

/** The whole style of a page. It is inline, so that a page is one request at any mount path. */
export const PAGE_STYLE = `${PALETTE}
* { box-sizing: border-box }
body {
  max-width: 64rem; margin: 0 auto; padding: 2rem 1rem 3rem;
  background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
a { color: var(--link); text-decoration-color: color-mix(in srgb, currentColor 30%, transparent); text-underline-offset: .2em }
a:hover { text-decoration-color: currentColor }
small, footer, .quiet { color: var(--quiet); font-size: .85rem; font-weight: 400 }
small { unicode-bidi: isolate }
small a { color: inherit }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2 }
h2, h3 { margin: 0; font-size: 1.05rem }
header p { margin: .3rem 0 0 }
nav ul { display: flex; flex-wrap: wrap; gap: .4rem; margin: 1rem 0 0; padding: 0; list-style: none }
nav a {
  display: block; padding: .15rem .7rem; border: 1px solid var(--line); border-radius: 1rem;
  background: var(--card); font-size: .85rem; text-decoration: none;
}
nav a:hover { border-color: var(--link) }
footer { margin-top: 1.25rem }
.notice { margin: 1.25rem 0 0; padding: .6rem 1rem; border-radius: .5rem; background: var(--notice) }
.graph { margin-top: 2rem }
.card { margin-top: 1.25rem; border: 1px solid var(--line); border-radius: .6rem; background: var(--card) }
.card:target { outline: 2px solid var(--link) }
.card > h2, .card > h3 { padding: .7rem 1rem; border-bottom: 1px solid var(--line) }
.card > p { margin: 0; padding: 1rem }
.answer { font-size: 1.5rem; font-weight: 600 }
.text { white-space: pre-wrap }
dl, dd, ol { margin: 0 }
ol { padding-inline-start: 2.2em }
li::marker { color: var(--quiet); font-size: .85rem }
dl > div { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 3fr); gap: .2rem 1rem; padding: .5rem 1rem }
dl > div + div { border-top: 1px solid var(--line) }
dt a { color: var(--quiet); text-decoration-color: transparent }
dd { grid-column: 2 }
dd dl { margin: .1rem 0; border: 1px solid var(--line); border-radius: .4rem; background: var(--inset) }
dd dl > div { grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); padding: .35rem .7rem }
dd dd dl > div { display: block }
.table { overflow-x: auto }
table { width: 100%; border-collapse: collapse }
th, td { min-width: 9rem; padding: .45rem 1rem; text-align: start; vertical-align: top; overflow-wrap: break-word }
td { max-width: 32rem; border-top: 1px solid var(--line) }
tbody tr:nth-child(odd) { background: var(--inset) }
@media (max-width: 40rem) {
  body { padding: 1.25rem .75rem 2rem }
  h1 { font-size: 1.5rem }
  dl > div { display: block; padding-inline: .75rem }
  dt { font-size: .85rem }
  th, td { min-width: 6.5rem; padding-inline: .6rem; font-size: .875rem; overflow-wrap: anywhere }
  dd + dd { margin-top: .25rem }
}
`
