// What we use of undici. It is built as a file of its own, which is loaded only if there is a proxy.
export { EnvHttpProxyAgent, fetch } from 'undici';
