export type {
  DatasetDescription,
  EngineOptions,
  ExtensionFunction,
  PlanNode,
  QueryOptions,
  QueryResult,
} from './options.js'
export { sparqlToSse, type SseOptions, sseToSparql } from './sse/convert.js'
