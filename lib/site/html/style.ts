import { PALETTE } from '../../formats/html/page/style.js'

/** Inline, so that a page is one request at any mount path. An app's style sheet can set the variables. */
export const STYLE = `${PALETTE}
:root { --bar: #16324f; --on-bar: #fff; --mark: #e6effc; --width: 76rem }
@media (prefers-color-scheme: dark) { :root { --bar: #1b2c40; --mark: #20324b } }
* { box-sizing: border-box }
body {
  display: flex; flex-direction: column; min-height: 100vh; margin: 0;
  background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
header, main, footer { padding-inline: max(1rem, (100% - var(--width)) / 2) }
main { flex: 1; padding-block: 1.75rem 3rem }
footer { padding-block: 1rem; border-top: 1px solid var(--line); color: var(--quiet); font-size: .875rem }
a { color: var(--link); text-decoration: none }
a:hover, p a, footer a { text-decoration: underline; text-underline-offset: .2em }
small, .quiet { color: var(--quiet); font-size: .85rem; font-weight: 400 }
small { unicode-bidi: isolate }
h1, .lead { width: fit-content }
h1 { margin: 0; font-size: 2.1rem; line-height: 1.2; letter-spacing: -.01em }
h2 { margin: 0 0 .6rem; font-size: 1.1rem }
section { margin-top: 2rem }
ul, ol, dl, dd { margin: 0 }
ul { padding: 0; list-style: none }
summary { cursor: pointer }
.unseen, .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }

header { display: flex; flex-wrap: wrap; align-items: center; gap: .6rem 1.5rem; padding-block: .7rem; background: var(--bar); color: var(--on-bar) }
header > a, header nav > a { color: inherit }
header nav { display: flex; align-items: center; gap: 1.25rem; margin-inline-start: auto; font-size: .95rem }
.brand { flex: 0 1 auto; min-width: 16.5rem; max-width: 24rem; overflow: hidden; font-size: 1.15rem; font-weight: 650; text-align: left; text-overflow: ellipsis; white-space: nowrap }
form { position: relative; display: flex; flex: 1 1 14rem; max-width: 32rem }
input, button { padding: .4rem .8rem; border: 1px solid var(--line); color: var(--text); font: inherit }
input { flex: 1; min-width: 0; border-radius: .45rem 0 0 .45rem; background: var(--card); appearance: none }
input::placeholder { color: var(--quiet) }
button { border-left: 0; border-radius: 0 .45rem .45rem 0; background: var(--mark); cursor: pointer }
.languages { position: relative }
.languages summary { list-style: none }
.languages summary::-webkit-details-marker { display: none }
.languages summary::after { content: ' ▾' / '' }
[role=listbox], .languages ul {
  position: absolute; top: calc(100% + .4rem); right: 0; z-index: 1; padding: .3rem; border: 1px solid var(--line); border-radius: .5rem;
  background: var(--card); color: var(--text); box-shadow: 0 .5rem 1.5rem #0003;
}
[role=listbox] { left: 0 }
.languages ul { width: max-content; min-width: 9rem; max-height: 70vh; overflow-y: auto }
[role=option], .languages a { display: block; padding: .35rem .6rem; border-radius: .3rem; text-align: left; cursor: pointer }
[role=option]:hover, [aria-selected=true], .languages [aria-current] { background: var(--mark) }

.trails ol { display: flex; flex-wrap: wrap; padding: 0; list-style: none; font-size: .9rem; line-height: 1.75 }
.trails li:not(:last-child)::after { content: '›' / ''; margin-inline: .5em; color: var(--quiet) }
.trails { margin-bottom: .5rem }
.identity { display: flex; flex-wrap: wrap; align-items: center; gap: .4rem .6rem; margin-top: .6rem }
.identity code { color: var(--quiet); font: .85rem ui-monospace, monospace }
.identity > a:not(.outward), .type { padding: .1rem .65rem; border-radius: 1rem; background: var(--mark); font-size: .85rem; font-weight: 500 }
.lead { max-width: 46rem; margin: 1rem 0 0; font-size: 1.125rem; white-space: pre-line }
.text { white-space: pre-wrap }
.outward { display: inline-block; min-width: 1.5rem; color: var(--quiet); text-align: center }
.count { padding: 0 .5rem; border-radius: 1rem; background: var(--mark); color: var(--text); font-size: .8rem; font-weight: 500; white-space: nowrap }
.triple > * + * { margin-inline-start: .3em }
.triple { padding: .1rem .4rem; border: 1px solid var(--line); border-radius: .3rem }

.card, .tree, .figures li, .roots > li { border: 1px solid var(--line); border-radius: .6rem; background: var(--card) }
dl > div { display: grid; grid-template-columns: minmax(0, 12rem) minmax(0, 1fr); column-gap: 1.25rem; padding: .65rem 1rem }
dl > div + div { border-top: 1px solid var(--line) }
dt, dt a { color: var(--quiet); font-weight: 500 }
/* Beside all the values, so that a long name does not push them apart. */
dt { grid-row: 1 / span 99 }
dd { grid-column: 2 }
dd + dd { margin-top: .2rem }
dd ol { padding-inline-start: 1.6em }
dd summary { color: var(--quiet); font-size: .875rem }
.nested { border: 1px solid var(--line); border-radius: .4rem; background: var(--inset) }
.nested > div { grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); padding: .35rem .7rem }
.nested .nested > div { display: block }
.columns { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(11.5rem, 100%), 1fr)); gap: .2rem 1.25rem }
.columns > :has(dl, ol, .outward, .text) { grid-column: 1 / -1 }
.columns.card { padding: .9rem 1rem }
.more { display: inline-block; margin-top: .3rem; font-size: .9rem; font-weight: 600 }
.roots .more { margin: 0 }
.pills { display: flex; flex-wrap: wrap; gap: .4rem }
.pills a, .pager a { display: block; padding: .25rem .8rem; border: 1px solid var(--line); border-radius: .45rem; background: var(--card); font-size: .875rem }
.pager { display: flex; align-items: center; justify-content: center; gap: 1rem; margin-top: 1.25rem; color: var(--quiet); font-size: .9rem }

.with-tree { display: grid; grid-template: 'tree head' auto 'tree rest' 1fr / 16.5rem minmax(0, 1fr); column-gap: 1.5rem }
.with-tree > div { grid-column: 2 }
.tree { grid-area: tree; align-self: start; padding: .9rem .75rem; font-size: .925rem }
.tree h2 { padding-inline: .25rem; font-size: .95rem }
.tree ul ul { margin-inline-start: .5rem; padding-inline-start: .15rem; border-inline-start: 1px solid var(--line) }
.tree li > a { display: block; padding: .12rem .3rem .12rem 1.25rem; border-radius: .3rem; text-align: left }
.tree :is(.open, .closed)::before { content: '▸' / ''; float: left; margin-left: -1rem; color: var(--quiet) }
.tree .open::before { content: '▾' / '' }
.tree [aria-current] { background: var(--mark); color: var(--text); font-weight: 650 }

.results { max-width: 52rem; margin-top: 1.25rem; padding: 0; list-style: none }
.results + .pager { max-width: 52rem }
.results > li { padding: .75rem 1rem }
.results > li + li { border-top: 1px solid var(--line) }
.results a { font-size: 1.1rem; font-weight: 600 }
.results p { margin: .1rem 0 0; font-size: .925rem }
.results small { display: inline-block }
.results .type { margin-inline: .3rem }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(6.5rem, 11rem)); gap: .75rem; margin-top: 1.5rem }
.figures li, .roots > li { padding: .7rem 1rem }
.figures li { color: var(--quiet); font-size: .9rem }
.figures b { display: block; color: var(--text); font-size: 1.5rem; line-height: 1.25 }
.roots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr)); gap: .75rem }
.roots > li > a { font-size: 1.1rem; font-weight: 600 }
.roots ul { display: flex; flex-wrap: wrap; align-items: baseline; gap: .15rem 1rem; margin-top: .25rem; font-size: .925rem }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); column-gap: 1.5rem }
table { width: 100%; border-spacing: 0 }
th, td { padding: .4rem 1rem; text-align: start; vertical-align: top }
th { color: var(--quiet); font-size: .85rem; font-weight: 500 }
td { border-top: 1px solid var(--line) }
.counts :is(th, td):last-child { text-align: end; font-variant-numeric: tabular-nums; white-space: nowrap }
.counts td a { display: inline-block; min-width: 1.5rem }
table + details summary { padding: .5rem 0; color: var(--link); font-size: .9rem }

@media (max-width: 56rem) {
  .with-tree { display: block }
  .tree { margin-top: 2rem }
  .brand { flex: 1 1 auto; min-width: 0 }
  header { column-gap: 1rem }
  header nav { gap: .9rem; font-size: .875rem }
  form { order: 1; flex-basis: 100%; max-width: none }
}
@media (max-width: 40rem) {
  main { padding-top: 1.25rem }
  h1 { font-size: 1.65rem }
  .lead { font-size: 1.05rem }
  dl > div, .nested > div { display: block }
  dt { font-size: .875rem }
  .columns { grid-template-columns: minmax(0, 1fr) }
  .figures { grid-template-columns: 1fr 1fr; gap: .5rem }
  th, td { padding-inline: .7rem }
  .figures li { padding-inline: .7rem }
  .figures b { font-size: 1.2rem }
}
`
