import LinkHeader from 'http-link-header'
import { RdfError } from '../model/errors.js'
import {
  fetchOutbound,
  type OutboundPolicy,
  type OutboundRequest,
  type OutboundResponse,
} from './outbound.js'
import { shownUrl } from './waiting.js'

export const JSON_LD_TYPE = 'application/ld+json'
/** `http-link-header` takes more than linear time in a link's length. */
const MAX_LINK_LENGTH = 2048

/** A successful GET. */
export async function fetchDocument(
  url: string | URL,
  request: OutboundRequest,
  policy: OutboundPolicy,
): Promise<OutboundResponse> {
  const response = await fetchOutbound(url, request, policy)
  const { status } = response
  // A 206 is part of a document, and would pass for the whole.
  if (status >= 200 && status < 300 && status !== 206) return response
  response.cancel()
  const message = `${shownUrl(new URL(response.url))} answered with the status ${status}`
  throw new RdfError('REMOTE_FAILED', message, { details: { remoteStatus: status } })
}

/** Where a Link header of that relation, and of that media type if one is given, leads. */
export function linkTarget(
  response: OutboundResponse,
  rel: string,
  type?: string,
): string | undefined {
  const link = linksOf(response).find(
    link =>
      link.rel?.toLowerCase() === rel && (type === undefined || link.type?.toLowerCase() === type),
  )
  return link && URL.canParse(link.uri, response.url)
    ? new URL(link.uri, response.url).href
    : undefined
}

function linksOf({ headers }: OutboundResponse): LinkHeader.Reference[] {
  const links = headers.get('link')?.split(/,\s*(?=<)/) ?? []
  return links.flatMap(link => {
    try {
      return link.length > MAX_LINK_LENGTH ? [] : LinkHeader.parse(link).refs
    } catch {
      // A malformed link gives no hint, but the others and the document may be sound.
      return []
    }
  })
}

export function isJson(response: OutboundResponse): boolean {
  return /^[^;]*[/+]json\s*(?:;|$)/i.test(response.headers.get('content-type') ?? '')
}
