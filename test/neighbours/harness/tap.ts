import { request as forward } from 'node:http';
import { pipeline } from 'node:stream';
import { listen } from '../../runtime.js';

/** Stands in front of an AG-UI endpoint for one test, and keeps what passes each way. */
export async function tap(target: string) {
  const exchanges: { request: string; response: string }[] = [];
  const { url } = await listen(async (request, response) => {
    const exchange = { request: Buffer.concat(await request.toArray()).toString(), response: '' };
    exchanges.push(exchange);
    const { host: _, ...headers } = request.headers;
    const upstream = forward(target, { method: 'POST', headers, agent: false }, (reply) => {
      response.writeHead(reply.statusCode!, { 'content-type': reply.headers['content-type'] });
      reply.setEncoding('utf8').on('data', (text) => (exchange.response += text));
      pipeline(reply, response, () => {});
    });
    upstream.on('error', () => response.destroy()).end(exchange.request);
    response.on('close', () => upstream.destroy());
  });
  return { url, exchanges };
}
