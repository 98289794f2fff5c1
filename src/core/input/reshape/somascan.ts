// SomaScan's .adat: rows that describe each aptamer, and then a row for each sample.

import { fail } from '../../../common/problems.ts';
import { plural } from '../../../common/text.ts';
import { ROLE_HEADING } from '../../guess/names/stated.ts';
import { numbersIn, rowsOf } from '../table/rows.ts';
import type { ByteSource } from '../table/source.ts';
import { type Reshaped, type ReshapedSample, flaggedSamples, reshaped } from './reshaped.ts';

export const isAdat = (lines: readonly string[]): boolean => lines.some((line) => /^"?\^HEADER/.test(line));

const ROLES: Readonly<Partial<Record<string, string>>> = { Calibrator: 'qc', QC: 'qc', Buffer: 'blank' };
/** Columns of the laboratory's own bookkeeping and scale factors. */
const BOOKKEEPING =
  /^(Scanner|PlatePosition|SlideId|Subarray|Sample(Id|Type)|PercentDilution|Barcode|TubeUnique|Ssf|ExtIdentifier|CLI$|HybControl|NormScale|ANML|MedNorm)|Notes$/i;

const failAsDamaged = (what: string): never =>
  fail({
    message: `This looks like SomaScan's .adat, but it has no ${what}.`,
    remedy: 'Use the file as it was delivered.',
  });

export async function readAdat(text: ByteSource): Promise<Reshaped> {
  const about = new Map<string, readonly string[]>();
  const samples: ReshapedSample[] = [];
  let [steps, isInTable, labelColumn] = ['', false, -1];
  let headings: readonly string[] | undefined;
  let proteins: number[] = [];
  for await (const row of rowsOf(text, '\t')) {
    const { cells } = row;
    if (!isInTable) {
      if (/^!?ProcessSteps$/.test(cells[0])) steps = cells[1] ?? '';
      isInTable = cells[0] === '^TABLE_BEGIN';
    } else if (!headings && cells[0] === '') {
      // The aptamers' rows start in the column after the samples' descriptions, with their own heading.
      labelColumn = cells.findIndex(Boolean);
      about.set(cells[labelColumn], cells);
    } else if (!headings) {
      headings = cells.slice(0, labelColumn);
      const [ids, types] = [about.get('SeqId') ?? failAsDamaged('row “SeqId”'), about.get('Type')];
      proteins = [...ids.keys()].filter(
        (column) =>
          column > labelColumn &&
          ids[column] !== '' &&
          (!types || /\bProtein$/.test(types[column])) &&
          // Controls that have the type of a protein.
          about.get('Target')?.[column] !== 'Fc_MOUSE',
      );
    } else {
      const described = headings.map((heading, column) => [heading, cells[column] ?? ''] as const);
      const cellOf = (wanted: string): string => described.find(([heading]) => heading === wanted)?.[1] ?? '';
      const stated = Object.fromEntries(described.filter(([heading]) => !BOOKKEEPING.test(heading)));
      samples.push({
        name: cellOf('SampleId') || `Sample ${samples.length + 1}`,
        stated: { ...stated, [ROLE_HEADING]: ROLES[cellOf('SampleType')] ?? '' },
        values: numbersIn(row, proteins, about.get('SeqId') ?? []),
      });
    }
  }
  if (samples.length === 0) failAsDamaged('rows of samples');
  const cellOf = (heading: string, column: number): string => about.get(heading)?.[column] ?? '';
  const asList = (cell: string): string =>
    cell
      .split(/[\s|,]+/)
      .filter(Boolean)
      .join(';');
  const rows = proteins.map((column) => ({
    id: asList(cellOf('UniProt', column)) || cellOf('SeqId', column),
    gene: asList(cellOf('EntrezGeneSymbol', column)),
    description: `${cellOf('TargetFullName', column)} (SeqId ${cellOf('SeqId', column)})`.trim(),
  }));
  const controls = (about.get('SeqId') ?? []).slice(labelColumn + 1).filter(Boolean).length - proteins.length;
  const leftOut = {
    message: `${plural(controls, 'aptamer is', 'aptamers are')} left out, as ${controls > 1 ? 'controls' : 'a control'} or not of the type “Protein”.`,
    remedy: '',
  };
  return reshaped('from SomaScan', rows, samples, {
    quantity: { name: 'RFU', normalised: /med(ian)? ?norm|anml/i.test(steps) ? 'yes' : 'unknown' },
    warnings: [
      ...(controls > 0 ? [leftOut] : []),
      ...flaggedSamples(samples, /^rowcheck$/, /^(flag|fail)/i, "SomaLogic's"),
    ],
  });
}
