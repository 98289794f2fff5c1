// Whatever is done to a file, a parser gives a result or a problem: never another exception, and never a hang.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProblemError } from '../../../src/common/problems.ts';
import { checkLayout } from '../../../src/core/design/checks.ts';
import { layoutFromAssignments } from '../../../src/core/design/from-assignments.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { readGmt } from '../../../src/core/explore/enrichment/gmt.ts';
import { readSheet, writeSheet } from '../../../src/core/input/sheets/sheet.ts';
import { zip } from '../../../src/core/input/table/archive.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { textFile } from '../../../src/core/output/files/output-file.ts';
import { readParameters, writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { isobaricDesign, metabolicDesign } from '../../../tools/simulator/designs.ts';
import { EXPORTS } from '../../support/exports.ts';
import { hasRealData, real } from '../../support/real-data.ts';
import { designOf, evidence, experiment, psms, read, source, table, tsv } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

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

async function survives(content, parse, numRuns = 250) {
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

const silac = evidence([
  {
    'Intensity L': '1.5',
    'Intensity H': 3,
    Type: 'ISO-MSMS',
    'Labeling State': 1,
    'Fasta headers': '>sp|P1|A_B x GN=y',
  },
  { 'Intensity L': 2 },
]);
const twice = (row) => tsv(table(row, [{}, {}]));

test.each(
  Object.entries({
    evidence: silac,
    'gzipped evidence': gzipSync(silac),
    'UTF-16 evidence': Buffer.from(`\ufeff${silac}`, 'utf16le'),
    proteinGroups: twice({
      'Protein IDs': 'P1;P2',
      Peptides: 2,
      'Intensity L a': 1,
      'Intensity H a': 2,
      id: 0,
    }),
    'quoted PSMs': psms([
      { 'Quan Channel': 'Light', 'Precursor Area': 1 },
      { 'Quan Channel': 'Heavy', 'Precursor Area': 2 },
    ]).replace(/[^\t\n]+/g, '"$&"'),
    'DIA-NN': twice({
      Run: 'a',
      'Protein.Group': 'P',
      'Stripped.Sequence': 'AK',
      'Precursor.Id': 'AK2',
      'Precursor.Quantity': 7,
      'Q.Value': 0.001,
    }),
    FragPipe: twice({
      'Peptide Sequence': 'AK',
      'Modified Sequence': 'AK',
      Charge: 2,
      Protein: 'P',
      'a Intensity': 3,
      'b Intensity': 4,
    }),
    Spectronaut: twice({
      'R.FileName': 'a',
      'PG.ProteinGroups': 'P',
      'EG.PrecursorId': '_AK_.2',
      'EG.Qvalue': 0.001,
      'FG.Quantity': 4,
    }),
  }),
)('damaged %s', (_, content) => survives(content, read));

test.each(Object.keys(EXPORTS))('damaged %s', (name) =>
  survives(tsv(EXPORTS[name].rows.slice(0, 16)), read, 120),
);

test('a damaged workbook of data', async () =>
  survives(
    await workbook(EXPORTS.Sage.rows.slice(0, 4)),
    (file) => read({ ...file, name: 'lfq.xlsx' }),
    100,
  ));

test.skipIf(!hasRealData)('damaged Parquet', () =>
  survives(readFileSync(real('diann-hye', 'other-run.parquet')), read, 100),
);

const experimentOf = (type, cells, labels) =>
  experiment(type, [...new Set(cells.map(({ rawFile }) => rawFile))], labels);
const swapped = metabolicDesign(['L', 'H'], ['A|x', 'B'], 3, [2]);
const multiplexed = isobaricDesign([...'1234'], [...'AABB'], 1, { fractions: 2 });
const [SILAC, TMT] = [experimentOf('L', swapped, ['L', 'H']), experimentOf('IL', multiplexed, [...'1234'])];
const usable = (layout, data) => checkLayout(layout, data, resolveDesign(layout, data));
const sheet = writeSheet(designOf(swapped));
const column = (names, cells) => tsv([names, ...swapped.map(cells)]);

test.each(
  Object.entries({
    'design sheet': () => sheet,
    workbook: () =>
      workbook(
        sheet
          .trim()
          .split('\n')
          .map((line) => line.split('\t')),
      ),
    SDRF: () =>
      column(['source name', 'comment[data file]', 'comment[label]', 'factor value[x]'], (cell) => [
        cell.condition + cell.biorep,
        cell.rawFile,
        cell.label,
        cell.condition,
      ]),
    'MSstats annotation': () =>
      column(['Run', 'Channel', 'Condition', 'BioReplicate'], (cell) => [
        cell.rawFile,
        cell.label,
        cell.condition,
        `m${cell.biorep}`,
      ]),
  }),
)('damaged %s', async (_, content) =>
  survives(await content(), async (file) => usable((await readSheet(file, SILAC)).layout, SILAC)),
);

test.each([
  ['parameters with a swap', swapped, SILAC, false],
  ['parameters with multiplexing', multiplexed, TMT, false],
  ['parameters in a zip', swapped, SILAC, true],
])('damaged %s', async (_, cells, data, isZipped) => {
  const text = writeParameters(
    { layout: layoutFromAssignments(cells, data), settings: DEFAULT_SETTINGS },
    data,
  );
  const content = isZipped
    ? new Uint8Array(await (await zip([textFile('parameters.txt', text)])).arrayBuffer())
    : text;
  await survives(
    content,
    async (file) => writeParameters((await readParameters(file, () => data)).plan, data),
    600,
  );
});

test('damaged gene sets', () => survives('set one\tx\tA\tB\nset two\t\tC\n', readGmt));
