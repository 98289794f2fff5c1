// What the user decides about how files are read.

import * as v from 'valibot';
import { sameValue } from '../../common/collections.ts';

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

export interface ReadingSettings {
  /** Null to detect it. */
  readonly scale: Scale | null;
  /** What is not given is guessed. With any given, the file is read as a plain table, whatever program wrote it. */
  readonly columns: Partial<TableColumns>;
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
  { choices, offers }: { readonly choices: ReadChoices; readonly offers: readonly OptionalChoice[] },
  wanted: ReadChoices,
): (keyof ReadChoices)[] {
  return (['scale', 'columns', 'contaminantPrefixes', ...offers] as const).filter(
    (key) => !sameValue(choices[key], wanted[key]),
  );
}

export const readingSchema: v.GenericSchema<unknown, ReadingSettings> = v.object({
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
  razor: v.boolean(),
  requantified: v.boolean(),
  contaminantPrefixes: v.array(v.pipe(v.string(), v.nonEmpty())),
});
