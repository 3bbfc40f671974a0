// Loaded into a child with --import, to report what the whole process used on descriptor 3.
import { writeSync } from 'node:fs'

process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))
