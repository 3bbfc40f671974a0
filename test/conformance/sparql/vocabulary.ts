import { MF } from '../manifest.js'
import type { TestCase } from '../suite.js'

export const QT = 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#'
export const UT = 'http://www.w3.org/2009/sparql/tests/test-update#'
export const RS = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#'
export const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label'
const ENTAILMENT = 'http://www.w3.org/ns/sparql-service-description#entailmentRegime'

export const QUERY_TEST = `${MF}QueryEvaluationTest`
export const UPDATE_TEST = `${MF}UpdateEvaluationTest`

export const actionOf = ({ entry }: TestCase) => entry.get(`${MF}action`)!
export const resultOf = ({ entry }: TestCase) => entry.get(`${MF}result`)!

export const isFederated = (test: TestCase) =>
  actionOf(test).get(`${QT}serviceData`) !== undefined || test.id.includes('/service/')

/** Entailment regimes are a specification of their own, which the runner reports as not run. */
export const isLocal = (test: TestCase) => !isFederated(test) && !actionOf(test).get(ENTAILMENT)
