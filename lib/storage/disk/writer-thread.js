// The thread that writes to a store's file. Waiting for another process and waiting for the disk
// both block, so they happen here. It is plain JavaScript, so that Node can start it as it stands.
import { closeSync, openSync, rmSync, statSync, writeSync } from 'node:fs'
import { constants } from 'node:os'
import { parentPort, workerData } from 'node:worker_threads'
import { ABORT, open } from 'lmdb'

/** @type {import('./writer.js').WriterSettings} */
const { dataFile, lockFile, activity } = workerData

// The main thread waits for this count to fall to 0 before it lets the process exit.
if (Atomics.add(activity, 0, 1) < 0) process.exit()
process.on('exit', reportIdle)

const data = open(dataFile)
let lock
let unlock

function reportIdle() {
  Atomics.store(activity, 0, 0)
  Atomics.notify(activity, 0)
}

/** @param {number} number */
function keyOf(number) {
  const key = Buffer.alloc(6)
  key.writeUIntBE(number, 0, 6)
  return key
}

const commands = {
  /**
   * The lock is an open transaction on an empty LMDB file, which ends when its process dies. It is
   * apart from the data file, so that a long write can commit pages there before it is complete.
   */
  lock() {
    lock ??= open(lockFile)
    let release
    const held = lock.transactionSync(() => new Promise(resolve => (release = resolve)))
    unlock = () => {
      release(ABORT)
      return held
    }
    // A process may have died between writing a commit and announcing it. Readers do not see that
    // commit until somebody begins a write, and ours must build on it.
    data.transactionSync(() => ABORT)
    // A process that was killed while reading would keep freed space from being reused.
    data.readerCheck()
  },

  async unlock() {
    await unlock?.()
    unlock = undefined
  },

  /** @param {import('./writer.js').WriteBatch} batch */
  write({ expect, clear, remove = [], put = new Map() }) {
    data.transactionSync(() => {
      if (expect && data.get(keyOf(expect.key))?.toString() !== expect.text) {
        throw new Error('another process wrote without holding the lock')
      }
      if (clear) {
        const keys = data.getKeys({ start: keyOf(clear.from), end: keyOf(clear.to) })
        for (const key of [...keys]) data.removeSync(key)
      }
      for (const number of remove) data.removeSync(keyOf(number))
      for (const [number, bytes] of put) data.putSync(keyOf(number), bytes)
    })
  },

  async close() {
    try {
      await commands.unlock()
      await lock?.close()
      await data.close()
    } finally {
      reportIdle()
    }
  },
}

/** LMDB reports a write that was cut short as a plain I/O error. One more write tells why. */
function realCause(error) {
  if (error.code !== constants.errno.EIO) return error
  const path = `${dataFile.path}-probe`
  let probe
  try {
    probe = openSync(path, 'w')
    writeSync(probe, Buffer.alloc(4096), 0, 4096, statSync(dataFile.path).size)
    return error
  } catch (cause) {
    return cause
  } finally {
    if (probe !== undefined) closeSync(probe)
    rmSync(path, { force: true })
  }
}

async function obey({ command, batch }) {
  try {
    await commands[command](batch)
    parentPort.postMessage(undefined)
  } catch (error) {
    const { message, code } = realCause(error)
    parentPort.postMessage({ message, code })
  }
}

let queue = Promise.resolve()
parentPort.on('message', message => {
  queue = queue.then(() => obey(message))
})
