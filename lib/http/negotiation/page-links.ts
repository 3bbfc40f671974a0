import { formats as defaultFormats } from '../../formats/default-registry.js'
import type { Format } from '../../formats/format.js'
import { nameOf } from '../../formats/registry.js'
import type { WriteOptions } from '../../formats/writing/write-options.js'
import type { PlainRequest } from '../exchange.js'
import { pathToMount } from '../response/local-links.js'
import type { ResponseOptions } from '../response/options.js'

/** The query parameter that picks a profile, where one picks a format. */
export const PROFILE_PARAMETER = '_profile'

/** The name of the query parameter that picks a format, if one does. */
export function formatParameterOf({ formatParameter }: ResponseOptions): string | undefined {
  return formatParameter === true ? 'format' : formatParameter || undefined
}

/** What a page links to: the document that it shows, and the same in the other formats. */
export function pageLinks(
  request: PlainRequest,
  options: ResponseOptions,
  offered: readonly Format[],
): Pick<WriteOptions, 'documentIRI' | 'alternates'> {
  const parameter = formatParameterOf(options)
  const documentIRI = options.documentIRI ?? withoutParameter(request.url, parameter)
  const byExtension = options.extensions || options.linksByExtension
  if ((parameter === undefined && !byExtension) || request.method === 'POST') {
    return { documentIRI, alternates: undefined }
  }
  const alternates = offered
    .filter(
      format => !format.presentation && (parameter !== undefined || format.extensions?.length),
    )
    .map(format => {
      const href =
        parameter === undefined
          ? withExtension(request, options, format)
          : withParameter(request, parameter, format)
      return { name: nameOf(format), mediaType: format.mediaTypes[0], href }
    })
  return { documentIRI, alternates }
}

function withParameter({ url }: PlainRequest, parameter: string, format: Format): string {
  const query = new URLSearchParams(url.searchParams)
  query.set(parameter, format.id)
  return `?${query.toString()}`
}

function withExtension(request: PlainRequest, options: ResponseOptions, format: Format): string {
  const { url, path } = request
  const { formats = defaultFormats } = options
  const name = path
    .slice(path.lastIndexOf('/') + 1)
    .replace(/\.\w+$/, own => (options.extensions && formats.byExtension(own) ? '' : own))
  const folder = path === '/' ? pathToMount(request) : './'
  return `${folder}${name}.${format.extensions![0]}${url.search}`
}

/** The URL without the parameters that only pick a representation. */
export function withoutParameter(url: URL, parameter: string | undefined): string {
  if (!parameter) return url.href
  const copy = new URL(url)
  for (const name of [parameter, PROFILE_PARAMETER]) {
    if (copy.searchParams.has(name)) copy.searchParams.delete(name)
  }
  return copy.href
}
