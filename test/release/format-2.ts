// What release 6f2c419 saved, as test/fixtures/format-2/README.md describes it.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { parseTsv } from '../support/real-data.ts';

export const projectPath = (name) => `test/fixtures/format-2/${name}.proteosign`;
export const savedStudy = (name) =>
  JSON.parse(gunzipSync(readFileSync(`test/fixtures/format-2/${name}.json.gz`)));

/** Columns may have been added since, and the rows' order differs. The engines' logarithms may differ in the last bit. */
export function expectSameResults(text, released) {
  const rounded = (cell) => (cell && Number.isFinite(Number(cell)) ? Number(cell).toPrecision(8) : cell);
  const columns = released.split('\n', 1)[0].split('\t');
  const cellsOf = (table) =>
    parseTsv(table)
      .map((row) => columns.map((name) => rounded(row[name])))
      .sort();
  expect(cellsOf(text)).toEqual(cellsOf(released));
}
