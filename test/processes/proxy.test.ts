import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { start } from '../support/processes';

describe('sync behind a proxy', () => {
  it('goes through it, except to hosts that NO_PROXY names and to loopback', async () => {
    const listening = async (server) => (await once(server.listen(0, '127.0.0.1'), 'listening')) && server;
    const tracker = await listening(createServer((_request, response) => response.end('"hello"')));
    const tunnels = [];
    const proxy = await listening(
      createServer().on('connect', (request, socket) => {
        tunnels.push([request.url, request.headers['proxy-authorization']]);
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        const upstream = connect(tracker.address().port, '127.0.0.1').on('error', () => socket.destroy());
        socket
          .on('error', () => upstream.destroy())
          .pipe(upstream)
          .pipe(socket);
      }),
    );
    const get = async (host, env) =>
      (await start('test/processes/getFromTracker.ts', [`http://${host}`], { env }).ended).stdout.trim();
    const HTTP_PROXY = `http://ada:pw@127.0.0.1:${proxy.address().port}`;
    const { port } = tracker.address();
    try {
      assert.equal(await get('tracker.invalid:81', { HTTP_PROXY }), 'hello');
      assert.equal(await get(`127.0.0.1:${port}`, { HTTP_PROXY }), 'hello');
      // This is loopback too, in a spelling that only NO_PROXY exempts.
      assert.equal(await get(`[::ffff:7f00:1]:${port}`, { HTTP_PROXY, NO_PROXY: '[::ffff:7f00:1]' }), 'hello');
      assert.deepEqual(tunnels, [['tracker.invalid:81', `Basic ${btoa('ada:pw')}`]]);
    } finally {
      for (const server of [tracker, proxy]) server.close().closeAllConnections();
    }
  });
});
