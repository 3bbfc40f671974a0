// Installs the packages of each given folder, unless those of its lock file are already there.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const readJson = path => JSON.parse(readFileSync(path, 'utf8'))

function isInstalled(folder) {
  const { packages } = readJson(join(folder, 'package-lock.json'))
  return Object.entries(packages).every(([path, { version, optional }]) => {
    if (path === '' || optional) return true
    const manifest = join(folder, path, 'package.json')
    return existsSync(manifest) && readJson(manifest).version === version
  })
}

for (const folder of process.argv.slice(2)) {
  if (isInstalled(folder)) continue
  console.log(`Installing the packages of ${join(folder, 'package.json')}`)
  // Nothing here needs an install script, and skipping `prepare` saves a build.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: folder,
    shell: true,
    stdio: 'inherit',
  })
  if (status !== 0) process.exit(status ?? 1)
}
