import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Incoming } from './context.js';

/** `answered` is false if the connection closed before the answer was out. */
export type OnFinished = (
  request: Incoming,
  reply: Pick<FastifyReply, 'statusCode' | 'elapsedTime'>,
  answered: boolean,
) => void;

declare module 'fastify' {
  interface FastifyRequest {
    isFinished: boolean;
  }
}

/**
 * Calls `onFinished` once for each request to a route that is added from now on. Fastify tells only of answers that went
 * out, but work goes on when its client has gone, and then is told of when it is done. Gives the function that the
 * error handler has to call.
 */
export function watchRequests(
  app: FastifyInstance,
  onFinished: OnFinished,
): (request: FastifyRequest, reply: FastifyReply) => void {
  const finish = (request: FastifyRequest, reply: FastifyReply, answered: boolean): void => {
    if (request.isFinished) return;
    request.isFinished = true;
    onFinished(request, reply, answered);
  };
  const handled = (request: FastifyRequest, reply: FastifyReply): void => {
    if (request.isFinished) return;
    if (reply.raw.closed) finish(request, reply, false);
    else reply.raw.on('close', () => finish(request, reply, false));
  };

  app.decorateRequest('isFinished', false);
  app.addHook('onResponse', (request, reply, done) => {
    finish(request, reply, true);
    done();
  });
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (request, reply) {
      const result: unknown = handler.call(this, request, reply);
      const done = (): void => handled(request, reply);
      // A rejection goes to the error handler.
      if (result instanceof Promise) result.then(done, () => undefined);
      else done();
      return result;
    };
  });
  return handled;
}
