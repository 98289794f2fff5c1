import { marked } from 'marked';
import { type Plugin, defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { CONTENT_SECURITY_POLICY } from './src/common/content-security-policy.ts';

/** A page of the manual as a module of its HTML. Its pictures become imports, so that they are built and cached too. */
const markdown: Plugin = {
  name: 'markdown',
  transform(text, id) {
    if (!id.endsWith('.md')) return undefined;
    // The pictures' paths land at the odd places.
    const parts = marked.parse(text, { async: false }).split(/(?<=<img src=")([^"]+)/);
    const imports = parts.flatMap((path, at) =>
      at % 2 === 1 ? [`import picture${at} from ${JSON.stringify(`./${path}`)};`] : [],
    );
    const html = parts.map((part, at) => (at % 2 === 1 ? `picture${at}` : JSON.stringify(part)));
    return `${imports.join('\n')}\nexport default ${html.join(' + ')};`;
  },
};

/** Only in the build: the development server needs inline styles and a socket. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: (page) =>
    page.replace(
      /<!--.*Content-Security-Policy.*-->/,
      `<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`,
    ),
};

/** zstddec fetches its WebAssembly from a data URL, which the security policy forbids. */
const zstdWithoutFetch: Plugin = {
  name: 'zstd-without-fetch',
  transform(code, id) {
    if (!id.endsWith('/zstddec-stream.mjs')) return undefined;
    const request = 'fetch(`data:application/wasm;base64,${wasm}`)';
    if (!code.includes(request)) this.error('zstddec now loads its WebAssembly in another way.');
    return code.replace(
      request,
      'Promise.resolve(new Response(Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0))))',
    );
  },
};

/** stdlib tries `eval` to learn whether there are generators, which the security policy forbids and Firefox reports. */
const generatorsWithoutEval: Plugin = {
  name: 'generators-without-eval',
  enforce: 'pre',
  load: (id) =>
    id.endsWith('/@stdlib/assert-has-generator-support/lib/main.js')
      ? 'module.exports = () => true;'
      : undefined,
};

export default defineConfig({
  // Relative, so that the build works from any sub-path.
  base: './',
  assetsInclude: ['**/*.gz'],
  plugins: [
    generatorsWithoutEval,
    markdown,
    securityPolicy,
    VitePWA({
      strategies: 'injectManifest',
      srcDir: 'src/workers',
      filename: 'service-worker.ts',
      injectRegister: false,
      includeManifestIcons: false,
      injectManifest: {
        globPatterns: ['**/*'],
        globIgnores: ['*.webmanifest'],
        maximumFileSizeToCacheInBytes: 2 ** 30,
        rollupFormat: 'iife',
      },
      manifest: {
        name: 'ProteoSign Local',
        short_name: 'ProteoSign',
        description: 'Differential protein expression analysis that runs in your browser, offline.',
        display: 'standalone',
        background_color: '#f4f6f8',
        theme_color: '#0b6580',
        file_handlers: [{ action: './', accept: { 'application/x-proteosign': ['.proteosign'] } }],
        icons: [
          { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
          { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
          { src: 'icon-maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
        ],
      },
    }),
  ],
  worker: { format: 'es', plugins: () => [zstdWithoutFetch, generatorsWithoutEval] },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 700,
    license: { fileName: 'licences.txt' },
    // jsPDF would load these to render HTML, which is never asked of it.
    rolldownOptions: { external: ['html2canvas', 'dompurify', 'canvg'] },
  },
});
