import type { Format } from './format.js'

/** The Content-Type of a document. Only `text/` types need telling that they are UTF-8. */
export function contentTypeOf(format: Format, mediaType = format.mediaTypes[0]): string {
  return mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType
}
