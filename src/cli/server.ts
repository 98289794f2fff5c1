// Serves a folder of static files to this computer only.

import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { type IncomingMessage, type Server, type ServerResponse, createServer } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CONTENT_SECURITY_POLICY } from '../common/content-security-policy.ts';

const LOOPBACK = '127.0.0.1';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
  '.txt': 'text/plain; charset=utf-8',
};

/** The file that a URL names, if it lies inside `root` once links are followed. */
async function fileFor(root: string, url: string): Promise<{ path: string; size: number } | undefined> {
  try {
    const wanted = decodeURIComponent(url.split('?', 1)[0]);
    const path = await realpath(join(root, wanted.endsWith('/') ? `${wanted}index.html` : wanted));
    const info = await stat(path);
    return path.startsWith((await realpath(root)) + sep) && info.isFile()
      ? { path, size: info.size }
      : undefined;
  } catch {
    return undefined;
  }
}

async function respond(root: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { 'Content-Type': CONTENT_TYPES['.txt'] }).end(reason);
  // Guards against DNS rebinding, in which another site's name is made to resolve to this computer.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? ''))
    return refuse(403, 'Open this app as 127.0.0.1 or localhost.');
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(405, 'This server accepts no data.');
  const file = await fileFor(root, request.url ?? '/');
  if (!file) return refuse(404, 'Not found.');
  response.writeHead(200, {
    'Content-Type': CONTENT_TYPES[extname(file.path)] ?? 'application/octet-stream',
    'Content-Length': file.size,
    'Cache-Control': 'no-cache',
    // For the workers, which do not inherit the page's policy.
    'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    'X-Content-Type-Options': 'nosniff',
  });
  await pipeline(createReadStream(file.path), response);
}

/** Port 0 takes any free one. */
export function serveFolder(root: string, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer(
    (request, response) => void respond(root, request, response).catch(() => response.destroy()),
  );
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, LOOPBACK, () => {
      const address = server.address();
      resolve({ server, url: `http://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}/` });
    });
  });
}
