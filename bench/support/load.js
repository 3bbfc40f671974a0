import { connect } from 'node:net'

const LAST_CHUNK = '\r\n0\r\n\r\n'
/** Each read is dealt with before the next, so all sockets can share it. */
const READ_BUFFER = Buffer.alloc(1024 * 1024)

/**
 * Requests a second over kept-alive connections. It reads from bare sockets and keeps no body, so
 * that the server, not the client, sets the pace.
 */
export async function requestsPerSecond({ port, path, accept, seconds, connections }) {
  const request = `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nAccept: ${accept}\r\n\r\n`
  const start = performance.now()
  const deadline = start + seconds * 1000
  const counts = await Promise.all(
    Array.from({ length: connections }, () => repeat(port, request, deadline)),
  )
  return (counts.reduce((sum, count) => sum + count) * 1000) / (performance.now() - start)
}

/** For each round, the rate of each load. They take turns, so that drift hits all alike. */
export async function race(loads, { rounds, seconds, warmUpSeconds = 1 }) {
  for (const load of loads) await requestsPerSecond({ ...load, seconds: warmUpSeconds })
  const rates = Array.from({ length: rounds }, () => [])
  for (const round of rates) {
    for (const load of loads) round.push(await requestsPerSecond({ ...load, seconds }))
  }
  return rates
}

function repeat(port, request, deadline) {
  return new Promise((resolve, reject) => {
    let count = 0
    let isLastPiece
    const onread = {
      buffer: READ_BUFFER,
      callback(size, buffer) {
        const piece = buffer.subarray(0, size)
        isLastPiece ??= endOfResponse(piece)
        if (isLastPiece === undefined) socket.destroy(new Error(piece.toString('latin1', 0, 200)))
        if (!isLastPiece?.(piece)) return
        isLastPiece = undefined
        count++
        if (performance.now() < deadline) socket.write(request)
        else socket.end(() => resolve(count))
      },
    }
    const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread }).on('error', reject)
    socket.setTimeout(30_000, () => socket.destroy(new Error('The server has stopped answering')))
    socket.write(request)
  })
}

/** From the first piece of a 200 response, a test for its last piece. */
function endOfResponse(first) {
  const head = first.toString('latin1', 0, first.indexOf('\r\n\r\n') + 4)
  if (!head.startsWith('HTTP/1.1 200')) return undefined
  const length = /content-length: (\d+)/i.exec(head)?.[1]
  let left = head.length + Number(length)
  let tail = ''
  if (length !== undefined) return piece => (left -= piece.length) <= 0
  return piece => {
    tail = (tail + piece.subarray(-LAST_CHUNK.length).toString('latin1')).slice(-LAST_CHUNK.length)
    return tail === LAST_CHUNK
  }
}
