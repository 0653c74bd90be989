const PROXY_VARIABLES = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY'];
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

export type ResponseHead = Pick<Response, 'status' | 'ok' | 'headers'>;

type Request = Pick<RequestInit, 'method' | 'redirect' | 'signal'> & {
  headers: Record<string, string>;
  body: string | undefined;
};

/** Node's own `fetch` ignores the usual proxy variables. A proxy could not reach this machine's loopback, so that goes direct. */
export async function fetchByProxy(url: string, request: Request): Promise<{ response: ResponseHead; text: string }> {
  const read = async (response: ResponseHead & { text(): Promise<string> }): ReturnType<typeof fetchByProxy> => ({
    response,
    text: await response.text(),
  });
  if (!PROXY_VARIABLES.some((name) => process.env[name]) || LOOPBACK.test(new URL(url).hostname))
    return read(await fetch(url, request));
  const undici = await import('./undici');
  const dispatcher = new undici.EnvHttpProxyAgent();
  try {
    return await read(await undici.fetch(url, { ...request, dispatcher }));
  } finally {
    await dispatcher.destroy();
  }
}
