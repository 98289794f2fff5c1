// MaxQuant's tables with a column for each experiment.

import { unique } from '../../../../common/collections.ts';
import { isFlagged, peptideOf, textOf } from '../../cells.ts';
import type { Format } from '../../format.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { type SampleColumn, type SampleSet, sampleColumns, wideRecipe } from '../../wide-table.ts';
import { COLUMNS, USE_ORIGINAL, dropByFlags, flagColumns, flagWarnings, nameColumns } from './columns.ts';

const NO_EXPERIMENT = 'All raw files';

/** The columns named `<pattern> <experiment>`; failing those, the totals of a search without experiments. */
function experimentColumns(header: Header, pattern: string): SampleColumn[] {
  const all = sampleColumns(header, `${pattern.replaceAll(' ', ' +')}(?: (?<name>.+))?`);
  const named = all.filter(({ name }) => name !== '');
  return named.length > 0 ? named : all.map((entry) => ({ ...entry, name: NO_EXPERIMENT }));
}

/**
 * Whether `Intensity L …` and `Intensity H …` are SILAC labels, and not label-free experiments named "L 1" and "H_1".
 */
function areLabels(header: Header, columns: readonly SampleColumn[]): boolean {
  if (unique(columns.map(({ label }) => label)).length < 2) return false;
  if (header.keys.some((key) => /^ratio[hm][lm]/.test(key))) return true;
  const hasOneSeparator = columns.every(({ column }) =>
    /^intensity([ ._])+[LMH](\1|$)/i.test(header.names[column]),
  );
  return hasOneSeparator && experimentColumns(header, 'Peptides (?<label>[LMH])').length === 0;
}

export function sampleSets(header: Header): SampleSet[] {
  for (const name of ['Reporter intensity corrected', 'Reporter intensity']) {
    const columns = experimentColumns(header, `${name} (?<label>\\d+)`);
    if (columns.length > 1) return [{ name, normalised: 'no', type: 'IL', columns }];
  }
  const columns = experimentColumns(header, 'Intensity (?<label>[LMH])');
  if (areLabels(header, columns)) return [{ name: 'Intensity', normalised: 'no', type: 'L', columns }];
  const [normalised, raw] = ['LFQ intensity', 'Intensity'].map((name) => experimentColumns(header, name));
  const rawNames = new Set(raw.map(({ name }) => name));
  const hasAllRaw = normalised.every(({ name }) => rawNames.has(name));
  return [
    { name: 'LFQ intensity', normalised: 'yes', columns: normalised },
    { name: 'Intensity', normalised: 'no', columns: hasAllRaw ? raw : [] },
  ];
}

export const hasExperiments = (header: Header): boolean =>
  sampleSets(header).some(({ type, columns }) => columns.some(({ name }) => type ?? name !== NO_EXPERIMENT));

export const proteinGroups: Format = {
  name: 'protein groups',
  kind: 'proteinGroups',
  level: 'protein',
  files: [/^proteinGroups\./i],
  // A table with MaxQuant's identifiers and the user's own sample names is a plain table.
  recognises: (header) =>
    header.has(COLUMNS.proteinIds) &&
    !header.has([...COLUMNS.sequence, ...COLUMNS.rawFile, 'Precursor.Id', 'Protein.Group']) &&
    (hasExperiments(header) || header.has(COLUMNS.id)),
  lacksSamples: (header) => !hasExperiments(header),
  recipe(context) {
    const { header } = context;
    return wideRecipe(context, {
      samples: sampleSets(header),
      names: nameColumns(header),
      peptideCount: header.find(COLUMNS.peptideCount),
      cells: {
        ids: header.need(COLUMNS.proteinIds, USE_ORIGINAL),
        group: header.find(COLUMNS.id),
        siteOnly: header.find(COLUMNS.siteOnly),
        ...flagColumns(header),
      },
      row(cells) {
        const [id, ...others] = textOf(cells.ids).split(';');
        const dropped = dropByFlags(id, cells) ?? (isFlagged(cells.siteOnly) ? 'siteOnly' : undefined);
        return { id, members: others.join(';'), group: cells.group, dropped };
      },
      warnings: flagWarnings(header),
    });
  },
};

export const peptides: Format = {
  name: 'peptides',
  kind: 'peptides',
  level: 'peptide',
  files: [/^peptides\./i],
  recognises: (header) =>
    header.has(COLUMNS.sequence) && header.has(COLUMNS.razorProtein) && hasExperiments(header),
  recipe(context) {
    const { header } = context;
    const sequence = header.need(COLUMNS.sequence, USE_ORIGINAL);
    const groups = header.find(COLUMNS.groupIds);
    return wideRecipe(context, {
      // A peptide's LFQ intensity is only its intensity times a factor for the raw file.
      samples: sampleSets(header).reverse(),
      names: nameColumns(header),
      cells: {
        sequence,
        protein: header.need(COLUMNS.razorProtein, USE_ORIGINAL),
        groups,
        isUnique: groups === ABSENT ? header.need(['Unique (Groups)'], USE_ORIGINAL) : ABSENT,
        ...flagColumns(header),
      },
      row(cells) {
        const id = textOf(cells.protein);
        const isShared = groups === ABSENT ? !isFlagged(cells.isUnique) : cells.groups.includes(';');
        return {
          id,
          peptide: peptideOf(cells.sequence, header.names[sequence]),
          group: isShared ? undefined : cells.groups,
          dropped: dropByFlags(id, cells) ?? (isShared ? 'shared' : undefined),
        };
      },
      offers: ['razor'],
      warnings: flagWarnings(header),
    });
  },
};
