// Keeps the whole app on the device. A new version waits until the user accepts it.

import { clientsClaim } from 'workbox-core';
import { type PrecacheEntry, addPlugins, cleanupOutdatedCaches, precacheAndRoute } from 'workbox-precaching';
import { CONTENT_SECURITY_POLICY } from '../common/content-security-policy.ts';

declare const self: { __WB_MANIFEST: PrecacheEntry[]; skipWaiting(): Promise<void> } & Pick<
  Window,
  'addEventListener'
>;

// A worker follows the policy in its own response, not the page's, and static hosts send none.
addPlugins([
  {
    handlerWillRespond({ response }) {
      const headers = new Headers(response.headers);
      headers.set('Content-Security-Policy', CONTENT_SECURITY_POLICY);
      return Promise.resolve(new Response(response.body, { status: response.status, headers }));
    },
  },
]);
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/.*/] });
cleanupOutdatedCaches();
clientsClaim();

self.addEventListener('message', ({ data }: MessageEvent<{ type?: string } | null>) => {
  if (data?.type === 'SKIP_WAITING') void self.skipWaiting();
});
