// What the user decides about how files are read.

import * as v from 'valibot';
import { sameValue } from '../../common/collections.ts';
import { NO_SITES } from './sites.ts';

export const SCALES = ['linear', 'log2', 'log10'] as const;
export type Scale = (typeof SCALES)[number];

/** The columns of a table that no program's layout describes, by name. The empty name stands for none. */
export interface TableColumns {
  readonly id: string;
  readonly gene: string;
  readonly peptide: string;
  readonly peptideCount: string;
  /** In these names, `*` stands for any text. */
  readonly samples: readonly string[];
}

/** `long` has a row for each sample and protein. */
export const SHAPES = ['proteins-in-rows', 'samples-in-rows', 'long'] as const;
export type Shape = (typeof SHAPES)[number];

/** Stands between columns that name the samples together, as in `bait + replicate`. */
export const AND_COLUMN = ' + ';

/** The headings in a layout's `sampleNames`. One of the table's own `names` is never split. */
export const sampleNameColumns = (sampleNames: string, names: readonly string[]): string[] =>
  names.includes(sampleNames) ? [sampleNames] : sampleNames.split(AND_COLUMN);

/** Where in a file its table lies, and which way round. What is not given is guessed. */
export interface TableLayout {
  /** The name of a workbook's sheet. */
  readonly sheet?: string;
  /** The line or row that names the columns, counted from 1. */
  readonly headerRow?: number;
  readonly shape?: Shape;
  /** Where samples are in rows: the column that names them. A long table may have several: see `AND_COLUMN`. */
  readonly sampleNames?: string;
  /** In a long table: the column that names the proteins, and the one that holds the quantities. */
  readonly proteinNames?: string;
  readonly values?: string;
}

export interface ReadingSettings {
  /** Null to detect it. */
  readonly scale: Scale | null;
  /** What is not given is guessed. With any given, the file is read as a plain table, whatever program wrote it. */
  readonly columns: Partial<TableColumns>;
  readonly table?: TableLayout;
  /** The modification whose sites are tested, or `NO_SITES`. Without it, only a table of sites is read as sites. */
  readonly sites?: string;
  /** A shared peptide counts for the protein with most evidence, and is not left out. */
  readonly razor: boolean;
  /** MaxQuant's re-quantified values count as measured. */
  readonly requantified: boolean;
  /** In addition to the search programs' own flags. A group is a contaminant if any of its accessions has one. */
  readonly contaminantPrefixes: readonly string[];
}

export interface ReadChoices extends ReadingSettings {
  /** Where a file has a raw and a normalised quantity. `format-1` takes what plans of that format were analysed with. */
  readonly quantity: 'recommended' | 'raw' | 'format-1';
}

/** A guess about a file that is not sure. The file has been read by the first answer. */
export interface ReadingQuestion {
  readonly question: string;
  readonly evidence: string;
  /** The command's flag that settles it, such as `--scale`. */
  readonly flag: string;
  /** Reading the file with an answer's choices must no longer raise the question. */
  readonly answers: readonly {
    readonly text: string;
    readonly choices: FileChoices;
    /** Set on the likeliest answer, if that is not the first. */
    readonly isAdvised?: boolean;
  }[];
}

/** The choices that belong to one file, and must not be applied to the next. */
export type FileChoices = Partial<Pick<ReadingSettings, 'scale' | 'columns' | 'table' | 'sites'>>;

/** Columns and layout are added to those that have been chosen already. */
export function withFileChoices(reading: ReadingSettings, choices: FileChoices): ReadingSettings {
  const table = { ...reading.table, ...choices.table };
  return {
    ...reading,
    ...choices,
    columns: { ...reading.columns, ...choices.columns },
    ...(Object.keys(table).length > 0 && { table }),
  };
}

/** The choices that matter for some files only. */
export type OptionalChoice = 'razor' | 'requantified' | 'quantity';

/** Parameters files state only what differs from these, so a change here needs a new format of theirs. */
export const DEFAULT_READING: ReadingSettings = {
  scale: null,
  columns: {},
  razor: false,
  requantified: false,
  contaminantPrefixes: ['CON_', 'CONTAMINANT_', 'contaminant_', 'Cont_', 'contam_', 'cRAP'],
};

export const FORMAT_1_READING: ReadingSettings = { ...DEFAULT_READING, contaminantPrefixes: [] };

export const DEFAULT_CHOICES: ReadChoices = { ...DEFAULT_READING, quantity: 'recommended' };

/** Which of the wanted choices differ from those that the file was read with, so that it must be read again. */
export function unmetChoices(
  file: {
    readonly choices: ReadChoices;
    readonly offers: readonly OptionalChoice[];
    readonly level?: string;
  },
  wanted: ReadChoices,
): (keyof ReadChoices)[] {
  const { choices, offers, level } = file;
  // A table of proteins is what it is, with or without the choice to have no sites.
  const isAsProteins = level === 'protein' && !choices.sites && wanted.sites === NO_SITES;
  return (['scale', 'columns', 'table', 'sites', 'contaminantPrefixes', ...offers] as const).filter(
    (key) => !sameValue(choices[key] ?? {}, wanted[key] ?? {}) && !(key === 'sites' && isAsProteins),
  );
}

/** What is kept of a file's reading when another file takes its place. */
export function withoutFileChoices({
  razor,
  requantified,
  contaminantPrefixes,
}: ReadingSettings): ReadingSettings {
  return { ...DEFAULT_READING, razor, requantified, contaminantPrefixes };
}

export const tableLayoutSchema: v.GenericSchema<unknown, TableLayout> = v.partial(
  v.object({
    sheet: v.string(),
    headerRow: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
    shape: v.picklist(SHAPES),
    sampleNames: v.string(),
    proteinNames: v.string(),
    values: v.string(),
  }),
);

const fileChoiceEntries = {
  scale: v.nullable(v.picklist(SCALES)),
  columns: v.partial(
    v.object({
      id: v.string(),
      gene: v.string(),
      peptide: v.string(),
      peptideCount: v.string(),
      samples: v.array(v.string()),
    }),
  ),
  table: v.optional(tableLayoutSchema),
  sites: v.optional(v.string()),
};

export const fileChoicesSchema: v.GenericSchema<unknown, FileChoices> = v.partial(
  v.object(fileChoiceEntries),
);

export const readingQuestionSchema: v.GenericSchema<unknown, ReadingQuestion> = v.object({
  question: v.string(),
  evidence: v.string(),
  flag: v.string(),
  answers: v.array(
    v.object({ text: v.string(), choices: fileChoicesSchema, isAdvised: v.optional(v.boolean()) }),
  ),
});

export const readingSchema: v.GenericSchema<unknown, ReadingSettings> = v.object({
  ...fileChoiceEntries,
  razor: v.boolean(),
  requantified: v.boolean(),
  contaminantPrefixes: v.array(v.pipe(v.string(), v.nonEmpty())),
});
