// The stock theme gives each parameter and result a heading. This one gives each member a row.
import { basename } from 'node:path'
import { ReflectionKind } from 'typedoc'
import { MarkdownTheme } from 'typedoc-plugin-markdown'
import { ENTRY_POINTS, specifierOf } from '../entry-points.js'
import { SUMMARIES } from './contents.js'
import * as outline from './outline.js'
import { parametersOf, typeOf } from './written-types.js'

const { Class, Constructor, Function, Interface, Reference, TypeAlias } = ReflectionKind

const INTRODUCTION = `Every function, class and option, with its default. Your editor shows the same text.
An option with no default is off until you set it. Sizes are in bytes and times in milliseconds.
\`npm run api\` writes these pages from the doc comments.`

/** Splits code into names and the rest. `RDF.Quad` and `'Quad'` are not our `Quad`. */
const wordsOf = text => text.split(/(RDF\.\w+|"[^"]*"|'[^']*'|\w+)/)
const code = text => `\`${text}\``
const fence = lines => `\`\`\`typescript\n${lines.join('\n')}\n\`\`\``
const blocks = parts => parts.flat(Infinity).filter(Boolean).join('\n\n')
const entryPointOf = module =>
  Object.keys(ENTRY_POINTS).find(name => outline.pageNameOf(name) === module.name)

/** A column with nothing in it is left out. */
function table(headings, rows) {
  if (rows.length === 0) return ''
  const line = cells => {
    const kept = cells.filter((_, column) => rows.some(row => row[column]))
    return `| ${kept.map(cell => cell.replace(/\s+/g, ' ').replaceAll('|', '\\|')).join(' | ')} |`
  }
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n')
}

/** Writes one page, and adds what lacks a comment to `problems`. */
class PageWriter {
  #page
  #unexported
  #problems
  #types

  constructor(page, unexported, problems) {
    this.#page = page
    this.#unexported = unexported
    this.#problems = problems
    const types = page.project.getReflectionsByKind(Class | Interface | TypeAlias)
    this.#types = new Map(types.map(type => [type.name, type]))
  }

  index() {
    const pages = this.#page.project.children.map(module => {
      const name = entryPointOf(module)
      return [
        `## [${specifierOf(name)}](${module.name}.md)`,
        SUMMARIES[name],
        name === 'index' ? this.#contents(module) : this.#mainLinks(outline.declarationsOf(module)),
      ]
    })
    return blocks(['# API reference', INTRODUCTION, pages])
  }

  module(module) {
    const name = entryPointOf(module)
    const head = [`# ${specifierOf(name)}`, `${SUMMARIES[name]} [All entry points](README.md)`]
    if (name === 'index') {
      const sections = outline.sectionsOf(module).map(({ title, declarations }) => {
        return [`## ${title}`, declarations.map(declaration => this.#entry(declaration, '###'))]
      })
      return blocks([head, this.#contents(module), sections])
    }
    const shared = module.getChildrenByKind(Reference).map(it => it.getTargetReflectionDeep())
    return blocks([
      head,
      shared.length > 0 && `It also exports ${shared.map(it => this.#link(it)).join(', ')}.`,
      outline.declarationsOf(module).map(declaration => this.#entry(declaration, '##')),
    ])
  }

  #contents(module) {
    const rows = outline.sectionsOf(module).map(({ title, declarations }) => {
      return [`[${title}](${this.#url(module, title)})`, this.#mainLinks(declarations)]
    })
    return table(['Section', 'Main entries'], rows)
  }

  #mainLinks(declarations) {
    const main = declarations.filter(
      it => !it.kindOf([Interface, TypeAlias]) && !it.flags.isAbstract,
    )
    const shown = main.length > 0 ? main : declarations.filter(it => it.name.endsWith('Options'))
    return shown.map(declaration => this.#link(declaration)).join(', ')
  }

  #url(module, heading) {
    const file = `${module.name}.md`
    return `${file === basename(this.#page.url) ? '' : file}#${outline.anchorOf(heading)}`
  }

  #link(declaration) {
    const url = this.#url(declaration.parent, outline.headingOf(declaration))
    return `[${code(declaration.name)}](${url})`
  }

  /** Code in which each type that has an entry is a link. */
  #linked(text, owner) {
    const parts = ['']
    for (const word of wordsOf(text)) {
      const type = this.#types.get(word)
      if (type && type !== owner) parts.push(type, '')
      else parts[parts.length - 1] += word
    }
    return parts
      .map(part =>
        typeof part === 'string' ? part.replace(/\S(?:.*\S)?/, code) : this.#link(part),
      )
      .join('')
  }

  #text(parts = []) {
    return parts
      .map(({ kind, text, target }) => {
        return kind === 'inline-tag' && target?.parent ? this.#link(target) : text
      })
      .join('')
  }

  #comment(declaration) {
    const comment = outline.commentOf(declaration)
    if (!comment?.summary.length) {
      this.#problems.push(`${declaration.getFriendlyFullName()} has no doc comment.`)
    }
    return comment
  }

  #entry(declaration, level) {
    const comment = this.#comment(declaration)
    const definition = this.#definition(declaration)
    const mentioned = [...new Set(wordsOf(definition.join(' ')))]
      .map(word => this.#types.get(word))
      .filter(type => type && type !== declaration)
    const notes = [
      this.#unexported.has(declaration.name) && 'This type cannot be imported by name.',
      mentioned.length > 0 && `See ${mentioned.map(type => this.#link(type)).join(', ')}.`,
    ]
    return [
      `${level} ${outline.headingOf(declaration)}`,
      definition.length > 0 && fence(definition),
      this.#text(comment?.summary),
      notes.filter(Boolean).join(' '),
      comment?.getTags('@example').map(({ content }) => this.#text(content)),
      this.#members(declaration),
    ]
  }

  #definition(declaration) {
    const { name, type, typeParameters } = declaration
    if (declaration.kindOf(Function)) {
      return declaration.signatures.map(signature => {
        return `${name}(${parametersOf(signature)}): ${typeOf(signature)}`
      })
    }
    if (!type || type.declaration?.children) return []
    if (!declaration.kindOf(TypeAlias)) return [`const ${name}: ${typeOf(declaration)}`]
    // A generic alias is a computation, which its comment explains better.
    return typeParameters ? [] : [`type ${name} = ${typeOf(declaration)}`]
  }

  #members(declaration) {
    const { own, inherited } = outline.membersOf(declaration)
    const isOptions = outline.isOptions(declaration)
    const methods = own.filter(member => !isOptions && outline.signaturesOf(member).length > 0)
    const properties = own.filter(member => !methods.includes(member))
    const bases = inherited.map(([base, names]) => {
      return `- From ${this.#link(base)}: ${names.map(code).join(', ')}`
    })
    return [
      table(
        [isOptions ? 'Option' : 'Property', 'Type', 'Default', 'Description'],
        properties.map(member => this.#propertyRow(member, isOptions)),
      ),
      table(
        ['Method', 'Returns', 'Description'],
        methods.map(member => this.#methodRow(member, declaration)),
      ),
      bases.join('\n'),
    ]
  }

  #propertyRow(member, isOption) {
    const comment = this.#comment(member)
    const { name, flags } = member
    const defaultValue = this.#text(comment?.getTag('@defaultValue')?.content)
    return [
      code(flags.isOptional && !isOption ? `${name}?` : name),
      this.#linked(typeOf(member)),
      isOption && !flags.isOptional ? 'Required' : defaultValue,
      this.#text(comment?.summary),
    ]
  }

  #methodRow(member, owner) {
    const signatures = outline.signaturesOf(member)
    const isConstructor = member.kindOf(Constructor)
    const prefix = member.flags.isStatic ? `${owner.name}.` : ''
    const name = isConstructor ? `new ${owner.name}` : prefix + member.name
    const calls = signatures.map(signature => {
      return this.#linked(`${name}(${parametersOf(signature, name => name === 'options')})`, owner)
    })
    return [
      calls.join(', '),
      isConstructor ? '' : this.#linked(typeOf(signatures[0]), owner),
      this.#text(this.#comment(member)?.summary),
    ]
  }
}

export function compactTheme(unexported, problems) {
  return class extends MarkdownTheme {
    render(page) {
      const writer = new PageWriter(page, unexported, problems)
      return `${page.model.isProject() ? writer.index() : writer.module(page.model)}\n`
    }
  }
}
