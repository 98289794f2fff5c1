// Random damage to a file, and what a parser must make of it.

import fc from 'fast-check';
import { expect } from 'vitest';
import { ProblemError } from '../../src/common/problems.ts';
import { isobaricDesign, metabolicDesign } from '../../tools/simulator/designs.ts';
import { evidence, experiment, source } from './tables.ts';

const INSERTS = [
  '\t',
  '\n',
  '\r',
  '"',
  ',',
  ';',
  '|',
  '||',
  '\0',
  '-',
  '0',
  '9e99',
  '\ufeff',
  'é',
  '{',
  '__proto__',
].map((text) => Buffer.from(text));
const damage = fc.array(
  fc.record({
    kind: fc.constantFrom('insert', 'insert', 'delete', 'overwrite', 'repeat', 'cut'),
    place: fc.nat(),
    size: fc.nat(40),
    byte: fc.nat(255),
  }),
  { minLength: 1, maxLength: 4 },
);

function damaged(content, steps) {
  return steps.reduce((bytes, { kind, place, size, byte }) => {
    const at = place % (bytes.length + 1);
    const middle =
      {
        insert: INSERTS[byte % INSERTS.length],
        overwrite: Buffer.of(byte),
        repeat: bytes.subarray(at, at + size),
      }[kind] ?? Buffer.of();
    const rest = { delete: at + size, overwrite: at + 1, cut: bytes.length }[kind] ?? at;
    return Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(rest)]);
  }, Buffer.from(content));
}

export async function survives(content, parse, numRuns = 250) {
  await parse(source(content));
  let refusals = 0;
  const attempt = (steps) =>
    parse(source(damaged(content, steps))).then(
      () => true,
      (error) => {
        if (!(error instanceof ProblemError)) throw error;
        refusals++;
        return error.problems.length > 0 && error.problems.every(({ message, remedy }) => message && remedy);
      },
    );
  await fc.assert(fc.asyncProperty(damage, attempt), { seed: 7, numRuns });
  expect(refusals).toBeGreaterThan(0);
}

export const silac = evidence([
  {
    'Intensity L': '1.5',
    'Intensity H': 3,
    Type: 'ISO-MSMS',
    'Labeling State': 1,
    'Fasta headers': '>sp|P1|A_B x GN=y',
  },
  { 'Intensity L': 2 },
]);

const experimentOf = (type, cells, labels) =>
  experiment(type, [...new Set(cells.map(({ rawFile }) => rawFile))], labels);
export const swapped = metabolicDesign(['L', 'H'], ['A|x', 'B'], 3, [2]);
export const multiplexed = isobaricDesign([...'1234'], [...'AABB'], 1, { fractions: 2 });
export const [SILAC, TMT] = [
  experimentOf('L', swapped, ['L', 'H']),
  experimentOf('IL', multiplexed, [...'1234']),
];
