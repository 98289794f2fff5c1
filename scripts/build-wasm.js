// Compiles assembly/ with and without SIMD into TypeScript modules, so that core needs no I/O to load them.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** @param {string} entry @param {string[]} features */
async function compile(entry, features) {
  let binary = '';
  const flags = ['--runtime', 'stub', '--optimizeLevel', '3', '--noAssert', '--use', 'abort='];
  const { error, stderr } = await asc.main([entry, '--outFile', 'module.wasm', ...flags, ...features], {
    writeFile(_name, contents) {
      binary = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw new Error(`${entry} did not compile.\n${stderr.toString()}`);
  return binary;
}

/** @param {string} entry @param {string} path */
async function build(entry, path, hasSimd = true) {
  const lines = [
    `// Built from ${entry} by scripts/build-wasm.js.`,
    ...(hasSimd ? [`export const WITH_SIMD: string = '${await compile(entry, ['--enable', 'simd'])}';`] : []),
    `export const WITHOUT_SIMD: string = '${await compile(entry, ['--disable', 'simd'])}';\n`,
  ];
  writeFileSync(path, lines.join('\n'));
}

await build('assembly/index.ts', 'src/core/input/table/scanner.generated.ts');
await build('assembly/fit/index.ts', 'src/core/pipeline/steps/summarise/fit.generated.ts');
await build('assembly/elementary.ts', 'src/core/stats/elementary.generated.ts', false);
await build('assembly/snappy.ts', 'src/core/input/table/parquet/snappy.generated.ts', false);
await build('assembly/decimals.ts', 'src/core/output/files/decimals.generated.ts', false);
