import assert from 'node:assert/strict'
import { STATUS_CODES } from 'node:http'
import { parse, parseResults } from '../../../lib/formats/parse.js'
import { Solutions } from '../../../lib/model/solutions.js'
import { send } from '../../support/servers.js'
import { assertIsomorphic } from '../graphs.js'
import { type ManifestNode, MF } from '../manifest.js'

const HT = 'http://www.w3.org/2011/http#'
const HTS = 'http://www.w3.org/2011/http-statusCodes#'
const CNT = 'http://www.w3.org/2011/content#'

/** Plays the requests of an `ht:Connection` in order, and checks each response. */
export async function playConnection(connection: ManifestNode, origin: string): Promise<void> {
  const host = connection.get(`${HT}connectionAuthority`).value
  const variables = new Map<string, string>()
  const filled = (text: string) =>
    [...variables].reduce((result, [name, value]) => result.replaceAll(name, value), text)

  const requests = connection.list(`${HT}requests`)
  assert.notEqual(requests.length, 0, 'The test has no requests')
  for (const request of requests) {
    const method = request.get(`${HT}methodName`).value
    const path = filled(request.get(`${HT}absolutePath`).value)
    const content = request.get(`${HT}body`)
    const body = content && encoded(filled(content.get(`${CNT}chars`).value), content)
    const response = await send(origin + path, {
      method,
      headers: { host, ...headersOf(request) },
      body,
    })

    const expected = request.get(`${HT}resp`)
    const statuses = expected.all(`${MF}expectedStatus`).map(({ value }) => value.slice(HTS.length))
    assert.ok(
      namesOfStatus(response.status).some(name => statuses.includes(name)),
      `${method} ${path} gave ${response.status}, not ${statuses.join(' or ')}: ${response.text}`,
    )
    const location = expected.get(`${MF}expectedLocation`)
    if (location) {
      assert.ok(response.headers.location, 'There is no Location')
      variables.set(location.value, response.headers.location)
    }
    await checkContent(response, expected, `http://${host}${path}`)
  }
}

function headersOf(message: ManifestNode): Record<string, string> {
  return Object.fromEntries(
    message
      .list(`${HT}headers`)
      .map(header => [header.get(`${HT}fieldName`).value, header.get(`${HT}fieldValue`).value]),
  )
}

function encoded(text: string, content: ManifestNode): Buffer {
  const isUtf16 = content.get(`${CNT}characterEncoding`)?.value === 'UTF-16'
  return isUtf16 ? Buffer.from(`\uFEFF${text}`, 'utf16le') : Buffer.from(text)
}

function namesOfStatus(status: number): string[] {
  return [`StatusCode${Math.floor(status / 100)}xx`, STATUS_CODES[status].replaceAll(' ', '')]
}

async function checkContent(response, expected: ManifestNode, baseIRI: string): Promise<void> {
  const headers = headersOf(expected)
  for (const [name, value] of Object.entries(headers)) assert.equal(response.headers[name], value)

  const reading = { format: response.headers['content-type'], baseIRI }
  const graph = expected.get(`${HT}body`)?.get(`${CNT}chars`).value
  if (graph !== undefined) {
    await assertIsomorphic(
      await parse(response.text, reading).toDataset(),
      await parse(graph, { format: headers['content-type'], baseIRI }).toDataset(),
    )
  }

  const format = expected.get(`${MF}expectedFormat`)?.value
  if (format === 'RDF') await parse(response.text, reading).toArray()
  if (format === 'tabular')
    assert.ok((await parseResults(response.text, reading)) instanceof Solutions)
  if (format === 'boolean') {
    const answer = await parseResults(response.text, reading)
    assert.equal(typeof answer, 'boolean')
    const wanted = expected.get(`${MF}expectedBoolean`)
    if (wanted) assert.equal(String(answer), wanted.value)
  }
}
