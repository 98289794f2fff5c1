// The flags that say how files are read, and the account of what was left out.

import { fail } from '../common/problems.ts';
import { plural, tidy } from '../common/text.ts';
import { parseChoice } from '../core/design/setting-values.ts';
import { type Dataset, describeDataset } from '../core/input/dataset.ts';
import { lossesByReason, requantifiedNote } from '../core/input/losses.ts';
import { modificationName } from '../core/input/sites/modifications.ts';
import { type FileSummary, TYPE_NAMES } from '../core/model/measurements.ts';
import {
  AND_COLUMN,
  type ReadingSettings,
  SCALES,
  SHAPES,
  type TableColumns,
  type TableLayout,
} from '../core/model/reading.ts';
import { NO_SITES } from '../core/model/sites.ts';
import { type FlagValues, SWITCH, TEXT, TEXTS, usageError } from './arguments.ts';

export const READING_OPTIONS = {
  scale: TEXT,
  'id-column': TEXT,
  'gene-column': TEXT,
  'peptide-column': TEXT,
  'peptide-count-column': TEXT,
  'sample-column': TEXTS,
  sheet: TEXT,
  'header-row': TEXT,
  shape: TEXT,
  'sample-names-column': TEXTS,
  'protein-names-column': TEXT,
  'values-column': TEXT,
  sites: TEXT,
  razor: SWITCH,
  requantified: SWITCH,
  'contaminant-prefix': TEXTS,
} as const;

type Flags = FlagValues<typeof READING_OPTIONS>;

function parseHeaderRow(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) usageError('--header-row needs the number of a row, counted from 1.');
  return Number(text);
}

function layoutOf(flags: Flags): TableLayout {
  const layout = {
    sheet: flags.sheet,
    headerRow: flags['header-row'] === undefined ? undefined : parseHeaderRow(flags['header-row']),
    shape: flags.shape === undefined ? undefined : parseChoice(flags.shape, '--shape', SHAPES),
    sampleNames: flags['sample-names-column']?.join(AND_COLUMN),
    proteinNames: flags['protein-names-column'],
    values: flags['values-column'],
  };
  return Object.fromEntries(Object.entries(layout).filter(([, value]) => value !== undefined));
}

export function withReadingFlags(given: ReadingSettings, flags: Flags): ReadingSettings {
  const named = {
    id: flags['id-column'],
    gene: flags['gene-column'],
    peptide: flags['peptide-column'],
    peptideCount: flags['peptide-count-column'],
    samples: flags['sample-column'],
  };
  const columns: Partial<TableColumns> = Object.fromEntries(
    Object.entries(named).filter(([, name]) => name !== undefined),
  );
  const prefixes = (flags['contaminant-prefix'] ?? []).map(tidy);
  if (prefixes.includes('')) usageError('--contaminant-prefix needs some text.');
  if (flags.sites?.trim() === '')
    usageError(`--sites needs a modification, such as Phospho, or ${NO_SITES}.`);
  const table = { ...given.table, ...layoutOf(flags) };
  const sites = flags.sites === undefined ? given.sites : modificationName(tidy(flags.sites));
  return {
    scale: flags.scale === undefined ? given.scale : parseChoice(flags.scale, '--scale', SCALES),
    columns: { ...given.columns, ...columns },
    ...(Object.keys(table).length > 0 && { table }),
    ...(sites && { sites }),
    razor: flags.razor ?? given.razor,
    requantified: flags.requantified ?? given.requantified,
    contaminantPrefixes: [
      ...given.contaminantPrefixes,
      ...prefixes.filter((prefix) => !given.contaminantPrefixes.includes(prefix)),
    ],
  };
}

/** A flag that changes nothing for these files would otherwise seem to have worked. */
export function checkReadingFlags({ offers, level }: Dataset, flags: Flags): void {
  if (flags.sites !== undefined && (flags.sites === NO_SITES) === (level === 'site'))
    usageError(
      level === 'site'
        ? `--sites ${NO_SITES} does not apply: this table has only sites.`
        : '--sites does not apply: these files have no modified peptides.',
    );
  if (flags.razor && !offers.includes('razor'))
    usageError('--razor does not apply: these files assign no shared peptides.');
  if (flags.requantified && !offers.includes('requantified'))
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
