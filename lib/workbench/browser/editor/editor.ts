import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  syntaxHighlighting,
} from '@codemirror/language'
import { type Diagnostic, lintKeymap } from '@codemirror/lint'
import { searchKeymap } from '@codemirror/search'
import type { Extension } from '@codemirror/state'
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import type { Problem } from '../../contract.js'
import { readToken } from '../text/tokens.js'

/** Classes, not colours, so that the style sheet can follow the dark mode. */
const HIGHLIGHTING = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], class: 'token-keyword' },
  { tag: [tags.variableName, tags.attributeName], class: 'token-variable' },
  { tag: [tags.url, tags.typeName, tags.propertyName], class: 'token-iri' },
  { tag: [tags.string, tags.number, tags.atom, tags.bool], class: 'token-value' },
  { tag: [tags.comment, tags.meta], class: 'token-comment' },
  { tag: tags.labelName, class: 'token-directive' },
])

/** What each editor on the page has. Tab is left to move the focus, so that none is a trap. */
export function editorBasics(label: string): Extension {
  const nonce = document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? ''
  return [
    lineNumbers(),
    highlightSpecialChars(),
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    syntaxHighlighting(HIGHLIGHTING),
    keymap.of([closeBracketsKeymap, defaultKeymap, historyKeymap, searchKeymap, lintKeymap].flat()),
    EditorView.lineWrapping,
    EditorView.cspNonce.of(nonce),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ]
}

export function onTextChange(listener: (text: string) => void): Extension {
  return EditorView.updateListener.of(update => {
    if (update.docChanged) listener(update.state.doc.toString())
  })
}

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } })
}

export function goTo(view: EditorView, position: number): void {
  const anchor = Math.min(position, view.state.doc.length)
  view.dispatch({ selection: { anchor }, scrollIntoView: true })
  view.focus()
}

/** Marks the token at an offset. A fault at the end of the text marks the last character. */
export function diagnosticAt(text: string, offset: number, problem: Problem): Diagnostic {
  const { severity, message } = problem
  const token = readToken(text, offset)
  if (token && !text.slice(offset, token.from).includes('\n')) {
    return { from: token.from, to: token.to, severity, message }
  }
  const to = text.slice(0, offset).trimEnd().length
  return { from: Math.max(0, to - 1), to, severity, message }
}
