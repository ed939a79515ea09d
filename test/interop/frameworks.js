// One site, written for each framework as docs/http.md shows.
import { getRequestListener } from '@hono/node-server'
import express from 'express'
import express4 from 'express4'
import { Hono } from 'hono'
import Koa from 'koa'

const onExpress = (create) => (middlewares, route) =>
  create()
    .set('env', 'test')
    .use(middlewares)
    .use((req, res, next) => route(req, res).then((page) => res.send(page), next))
    .use((err, _req, res, next) => {
      res.err = err
      next(err)
    })

/** For each, what gives the request listener. `route(req, res)` gives a promise of a page. */
export const FRAMEWORKS = {
  'Express 4': onExpress(express4),
  'Express 5': onExpress(express),
  Koa(middlewares, route) {
    const app = new Koa()
    for (const middleware of middlewares) app.use((ctx, next) => middleware(ctx.req, ctx.res, next))
    app.use(async (ctx) => {
      ctx.body = await route(ctx.req, ctx.res)
    })
    app.on('error', (err, ctx) => Object.assign(ctx.res, { err }))
    return app.callback()
  },
  Hono(middlewares, route) {
    const app = new Hono()
    app.use(async (c, next) => {
      await next()
      c.env.outgoing.err = c.error
    })
    for (const middleware of middlewares) app.use((c, next) => middleware(c.env.incoming, c.env.outgoing, next))
    app.all('*', async (c) => c.html(await route(c.env.incoming, c.env.outgoing)))
    // Hono's own handler would print each error.
    app.onError((_err, c) => c.text('Internal Server Error', 500))
    return getRequestListener(app.fetch, { overrideGlobalObjects: false })
  },
}
