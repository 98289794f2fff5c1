import { defineConfig } from 'vite';

// The command is bundled whole, so the installed package has no dependencies.
export default defineConfig({
  publicDir: false,
  assetsInclude: ['**/*.wasm', '**/*.gz'],
  ssr: { noExternal: true },
  build: {
    ssr: 'src/cli/main.ts',
    outDir: 'dist/cli',
    target: 'node20',
    license: { fileName: 'licences.txt' },
    rolldownOptions: {
      output: { chunkFileNames: '[name]-[hash].js' },
      // sql.js asks for its folder even when it is handed its binary.
      transform: { define: { __dirname: '""' } },
    },
  },
});
