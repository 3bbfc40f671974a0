import { rdfResponse, withRdf } from 'rdfware/next'
import { profile } from '../../data'

export const GET = withRdf(() => profile, { context: { '@vocab': 'https://schema.org/' } })

export const POST = withRdf(async request => rdfResponse(await request.rdf(), { status: 201 }))
