import { listCommand } from '../list-terms.js'

export default listCommand('subject')
