// Whatever is done to a file, a parser gives a result or a problem: never another exception, and never a hang.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { test } from 'vitest';
import { layoutFromAssignments } from '../../src/core/design/from-assignments.ts';
import { zip } from '../../src/core/input/table/archive.ts';
import { DEFAULT_SETTINGS } from '../../src/core/model/settings.ts';
import { textFile } from '../../src/core/output/files/output-file.ts';
import { readParameters, writeParameters } from '../../src/core/proteosign/parameters/parameters.ts';
import { SILAC, TMT, multiplexed, silac, survives, swapped } from '../support/damage.ts';
import { EXPORTS } from '../support/exports.ts';
import { hasRealData, real } from '../support/real-data.ts';
import { psms, read, table, tsv } from '../support/tables.ts';

const twice = (row) => tsv(table(row, [{}, {}]));

test.each(
  Object.entries({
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

test.skipIf(!hasRealData)('damaged Parquet', () =>
  survives(readFileSync(real('diann-hye', 'other-run.parquet')), read, 100),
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
