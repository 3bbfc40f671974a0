import type { NextApiRequest, NextApiResponse } from 'next'
import { withRdf } from 'rdfware/next'
import { profile } from '../../data'

export default withRdf<NextApiRequest, NextApiResponse>(request =>
  request.method === 'POST' ? request.rdf() : profile,
)
