import type { IncomingMessage, ServerResponse } from 'node:http'
// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- it is an error only for some users
/** @ts-ignore Express is optional, and so are its types. This kind of comment stays in the build. */
import type { Request, Response } from 'express'

type ExpressRequest = Request<Record<string, string>>

/**
 * What a handler is taken to get, as TypeScript cannot infer it through `app.get`: Express's
 * request where its types are installed, and otherwise Node's.
 */
export type DefaultRequest = unknown extends ExpressRequest ? IncomingMessage : ExpressRequest
export type DefaultResponse = unknown extends Response ? ServerResponse : Response
