// The flags that say how files are read, and the account of what was left out.

import { fail } from '../common/problems.ts';
import { plural, tidy } from '../common/text.ts';
import { parseChoice } from '../core/design/setting-values.ts';
import { type Dataset, describeDataset } from '../core/input/dataset.ts';
import { lossesByReason, requantifiedNote } from '../core/input/losses.ts';
import { type FileSummary, TYPE_NAMES } from '../core/model/measurements.ts';
import { type ReadingSettings, SCALES, type TableColumns } from '../core/model/reading.ts';
import { usageError } from './arguments.ts';

const text = { type: 'string' } as const;
const texts = { type: 'string', multiple: true } as const;

export const READING_OPTIONS = {
  scale: text,
  'id-column': text,
  'gene-column': text,
  'peptide-column': text,
  'peptide-count-column': text,
  'sample-column': texts,
  razor: { type: 'boolean' },
  requantified: { type: 'boolean' },
  'contaminant-prefix': texts,
} as const;

type Values = {
  readonly [Flag in keyof typeof READING_OPTIONS]?: (typeof READING_OPTIONS)[Flag] extends typeof texts
    ? string[]
    : (typeof READING_OPTIONS)[Flag] extends typeof text
      ? string
      : boolean;
};

export function withReadingFlags(given: ReadingSettings, values: Values): ReadingSettings {
  const named = {
    id: values['id-column'],
    gene: values['gene-column'],
    peptide: values['peptide-column'],
    peptideCount: values['peptide-count-column'],
    samples: values['sample-column'],
  };
  const columns: Partial<TableColumns> = Object.fromEntries(
    Object.entries(named).filter(([, name]) => name !== undefined),
  );
  const prefixes = (values['contaminant-prefix'] ?? []).map(tidy);
  if (prefixes.includes('')) usageError('--contaminant-prefix needs some text.');
  return {
    scale: values.scale === undefined ? given.scale : parseChoice(values.scale, '--scale', SCALES),
    columns: { ...given.columns, ...columns },
    razor: values.razor ?? given.razor,
    requantified: values.requantified ?? given.requantified,
    contaminantPrefixes: [
      ...given.contaminantPrefixes,
      ...prefixes.filter((prefix) => !given.contaminantPrefixes.includes(prefix)),
    ],
  };
}

/** A flag that changes nothing for these files would otherwise seem to have worked. */
export function checkReadingFlags({ offers }: Dataset, values: Values): void {
  if (values.razor && !offers.includes('razor'))
    usageError('--razor does not apply: these files assign no shared peptides.');
  if (values.requantified && !offers.includes('requantified'))
    usageError("--requantified applies only to MaxQuant's evidence of metabolic labels.");
}

/** A line for each reason. */
export function describeLosses(dataset: Dataset): string[] {
  const note = requantifiedNote(dataset);
  return lossesByReason(dataset)
    .map(({ name, rows, proteins }) => `${name}: ${plural(rows, 'row')}, ${plural(proteins, 'protein')}`)
    .concat(note ? [`${note} --requantified uses them.`] : []);
}

export function describeAs(summaries: readonly FileSummary[], typeFlag: string | undefined): Dataset {
  const type = typeFlag === undefined ? null : parseChoice(typeFlag, '--type', ['LF', 'L', 'IL'] as const);
  const dataset = describeDataset(summaries, type);
  if (type && dataset.experimentType !== type) {
    fail({
      message: `The files have no ${TYPE_NAMES[type]} intensity columns.`,
      remedy: `Use --type ${dataset.possibleTypes.join(' or ')}, or leave it out.`,
    });
  }
  return dataset;
}
