import { WebSocketServer } from 'ws';
import { listen } from '../runtime.js';

/** An origin that grants every kind of request, so that only the frame's policy can make one fail. */
export async function startOrigin() {
  const requests: string[] = [];
  const files: Record<string, [type: string, body: string]> = {
    '/data': ['text/plain', 'data'],
    '/image': ['image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'],
    '/script': ['text/javascript', ''],
  };
  const { server, url } = await listen(({ url: path }, response) => {
    requests.push(path!);
    const [type, body] = files[path!]!;
    response.writeHead(200, { 'content-type': type, 'access-control-allow-origin': '*' }).end(body);
  });
  new WebSocketServer({ server }).on('connection', (socket, { url: path }) => {
    requests.push(path!);
    socket.send('hello');
    socket.close();
  });
  return { url, socketUrl: url.replace('http', 'ws'), requests };
}
