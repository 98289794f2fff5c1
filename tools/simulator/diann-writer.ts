// A simulated label-free study as DIA-NN's main report: the same rows as text or as Parquet.

import { compress, init } from '@bokuweb/zstd-wasm';
import { ParquetWriter, fileWriter, schemaFromColumnData } from 'hyparquet-writer';
import { range } from '../../src/common/collections.ts';
import { Random } from '../../src/core/stats/random.ts';
import { simulateProteome } from './proteome.ts';

export interface ReportSize {
  readonly runs: number;
  readonly proteins: number;
}

const SEEN_SHARE = 0.85;
const TEXTS = [
  'Run',
  'Precursor.Id',
  'Modified.Sequence',
  'Stripped.Sequence',
  'Protein.Ids',
  'Protein.Group',
  'Protein.Names',
  'Genes',
];
const INTEGERS = ['Run.Index', 'Precursor.Charge', 'Decoy'];
const QUANTITIES = ['Precursor.Quantity', 'Precursor.Normalised', 'Ms1.Area', 'PG.MaxLFQ'];
const OTHERS = ['RT', 'iRT', 'Predicted.RT', 'RT.Start', 'RT.Stop', 'FWHM', 'Evidence', 'Quantity.Quality'];
const Q_VALUES = [
  'Q.Value',
  'PEP',
  'Global.Q.Value',
  'Lib.Q.Value',
  'PG.Q.Value',
  'Global.PG.Q.Value',
  'Lib.PG.Q.Value',
];
const FLOATS = [...QUANTITIES, ...OTHERS, ...Q_VALUES];

interface Rows {
  readonly texts: string[][];
  readonly integers: BigInt64Array[];
  readonly floats: Float32Array[];
}

export const runName = (run: number): string => `simulated_DIA_${'AB'[run % 2]}_${(run >> 1) + 1}`;

/** Run by run, so that a precursor's name comes again only after all the others'. */
function* reportRows(size: ReportSize, batchRows: number): Generator<Rows> {
  const { proteins, precursors } = simulateProteome({
    seed: 1,
    proteins: size.proteins,
    meanPeptides: 10.5,
    changedShare: 0.1,
    upShare: 0.5,
  });
  const random = new Random(2);
  const names = precursors.map(({ protein, sequence, charge }) => {
    const { id, gene } = proteins[protein];
    return [`${sequence}${charge}`, sequence, sequence, id, id, `${gene}_SIMUL`, gene];
  });
  const blank = (): Rows => ({
    texts: TEXTS.map(() => []),
    integers: INTEGERS.map(() => new BigInt64Array(batchRows)),
    floats: FLOATS.map(() => new Float32Array(batchRows)),
  });
  let [rows, row] = [blank(), 0];
  for (const run of range(size.runs)) {
    const name = runName(run);
    for (const [at, { protein, charge, response }] of precursors.entries()) {
      if (random.uniform() > SEEN_SHARE) continue;
      const { abundance, change } = proteins[protein];
      const quantity = 2 ** random.normal(abundance + response + change * (run % 2), 0.3);
      rows.texts.forEach((column, place) => column.push(place === 0 ? name : names[at][place - 1]));
      [rows.integers[0][row], rows.integers[1][row]] = [BigInt(run), BigInt(charge)];
      for (let place = 0; place < FLOATS.length; place++) {
        const scale = place < QUANTITIES.length ? 0 : place < QUANTITIES.length + OTHERS.length ? 100 : 0.01;
        rows.floats[place][row] = scale ? scale * random.uniform() : quantity * (1 + place / 10);
      }
      if (++row < batchRows) continue;
      yield rows;
      [rows, row] = [blank(), 0];
    }
  }
  if (row > 0)
    yield {
      ...rows,
      integers: rows.integers.map((column) => column.subarray(0, row)),
      floats: rows.floats.map((column) => column.subarray(0, row)),
    };
}

/** As DIA-NN writes them. Whole numbers turn into text far sooner than fractions. */
function sixDigits(value: number): string {
  if (value >= 1e5) return String(Math.round(value));
  const places = Math.min(12, 5 - Math.floor(Math.log10(value)));
  const digits = String(Math.round(value * 10 ** places)).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

export function* reportText(size: ReportSize): Generator<string> {
  yield `${[...TEXTS, ...INTEGERS, ...FLOATS].join('\t')}\n`;
  for (const { texts, integers, floats } of reportRows(size, 4096)) {
    const line = (row: number): string =>
      `${[...texts.map((column) => column[row]), ...integers.map((column) => column[row]), ...floats.map((column) => sixDigits(column[row]))].join('\t')}\n`;
    yield range(texts[0].length).map(line).join('');
  }
}

export async function writeReportParquet(
  path: string,
  size: ReportSize,
  { codec, groupRows }: { codec: 'ZSTD' | 'SNAPPY'; groupRows: number },
): Promise<void> {
  await init();
  let writer: ParquetWriter | undefined;
  for (const { texts, integers, floats } of reportRows(size, groupRows)) {
    const columnData = [
      ...texts.map((data, at) => ({ name: TEXTS[at], data, type: 'STRING' as const })),
      ...integers.map((data, at) => ({ name: INTEGERS[at], data, type: 'INT64' as const })),
      ...floats.map((data, at) => ({
        name: FLOATS[at],
        data,
        type: 'FLOAT' as const,
        encoding: 'PLAIN' as const,
        nullable: false,
      })),
    ];
    writer ??= new ParquetWriter({
      writer: fileWriter(path),
      schema: schemaFromColumnData({ columnData }),
      codec,
      compressors: { ZSTD: (bytes) => compress(bytes, 1) },
      statistics: false,
    });
    await writer.write({ columnData, rowGroupSize: groupRows });
  }
  await writer?.finish();
}
