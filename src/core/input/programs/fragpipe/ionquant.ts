// IonQuant's combined tables. It normalises every intensity in them, unless that was switched off.

import type { Problem } from '../../../../common/problems.ts';
import { peptideOf, textOf, wholeNumber } from '../../cells.ts';
import type { Format, Recipe, RecipeContext } from '../../format.ts';
import { positionOf } from '../../sites/cells.ts';
import { placementInSequence } from '../../sites/modified-sequence.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { type SampleColumn, type SampleSet, sampleColumns, wideRecipe } from '../../wide-table.ts';

const COLUMNS = {
  sequence: ['Peptide Sequence', 'Sequence'],
  modifiedSequence: [
    'Modified Sequence',
    'Modified Peptide',
    'Light Modified Peptide',
    'Light Modified Sequence',
  ],
  charge: ['Charge'],
  voltage: ['Compensation Voltage'],
  protein: ['Protein'],
  mappedProteins: ['Mapped Proteins'],
  gene: ['Gene', 'Gene Names'],
  description: ['Protein Description', 'Description'],
  peptideCount: ['Combined Total Peptides', 'Unique Stripped Peptides'],
};
const USE_ION_TABLE =
  "Use combined_ion.tsv from FragPipe's results folder; IonQuant writes it when MS1 quantification is on.";
const WITHOUT_SAMPLES: Problem = {
  message: 'The “<sample> Intensity” columns are missing.',
  remedy: USE_ION_TABLE,
};
const LABEL = '(?<label>L(?=ight)|M(?=edium)|H(?=eavy))[a-z]+';
const VARIANTS = ['MaxLFQ', 'Total', 'Unique', 'Razor', 'MaxLFQ Total', 'MaxLFQ Unique'];

/**
 * The `<sample> Intensity` columns. A sample may be named "WT Unique", so `WT Unique Intensity` counts as a variant
 * only if there is also a sample "WT".
 */
function plainColumns(header: Header): SampleColumn[] {
  const all = sampleColumns(header, '(?<name>.+) Intensity');
  const known = new Set(
    [...all, ...sampleColumns(header, '(?<name>.+) (?:Total |Razor )Spectral Count')].map(({ name }) => name),
  );
  const variants = VARIANTS.flatMap((variant) =>
    variantColumns(header, variant).filter(({ name }) => known.has(name) || variant.startsWith('MaxLFQ')),
  );
  return all.filter(({ column }) => !variants.some((variant) => variant.column === column));
}

const variantColumns = (header: Header, variant: string): SampleColumn[] =>
  sampleColumns(header, `(?<name>.+) ${variant.replace('MaxLFQ', 'Max\\W?LFQ')} Intensity`);

/** In a labelled search each sample has a column for each label, and their ratios. */
export function intensities(header: Header, variant: string): SampleSet {
  const name = `${variant} Intensity`.trim();
  const labelled = sampleColumns(header, `(?<name>.+) ${LABEL} ${name}`);
  const facts = { name, normalised: 'byDefault', isNearestToRaw: !variant } as const;
  if (header.matching(/(log2ratios?(hl|ml|hm))$/).length > 0)
    return { ...facts, type: 'L', columns: labelled };
  return { ...facts, columns: variant ? variantColumns(header, variant) : plainColumns(header) };
}

/** A peptide counts as shared only if another of its mapped proteins is reported in this file too. */
function peptideRecipe(context: RecipeContext): Recipe {
  const { header } = context;
  const [surveyed = []] = context.surveyed;
  const reported = new Set(surveyed.map(([protein]) => protein));
  const sequence = header.need(COLUMNS.sequence, USE_ION_TABLE);
  const charge = header.find(COLUMNS.charge);
  return wideRecipe(context, {
    samples: [intensities(header, '')],
    withoutSamples: WITHOUT_SAMPLES,
    names: { gene: header.find(COLUMNS.gene), description: header.find(COLUMNS.description) },
    cells: {
      sequence,
      modified:
        charge === ABSENT
          ? header.find(COLUMNS.modifiedSequence)
          : header.need(COLUMNS.modifiedSequence, USE_ION_TABLE),
      charge,
      voltage: header.find(COLUMNS.voltage),
      protein: header.need(COLUMNS.protein, USE_ION_TABLE),
      mapped: header.find(COLUMNS.mappedProteins),
    },
    row(cells) {
      const id = textOf(cells.protein);
      const form = cells.modified || cells.sequence;
      const mapped = textOf(cells.mapped).split(/[,;]\s*/);
      const isShared = mapped.some((other) => other !== '' && other !== id && reported.has(other));
      return {
        id,
        peptide: peptideOf(cells.sequence, header.names[sequence]),
        form: charge === ABSENT ? form : `${form}/${wholeNumber(cells.charge)}/${wholeNumber(cells.voltage)}`,
        dropped: isShared ? 'shared' : undefined,
      };
    },
    offers: ['razor'],
  });
}

/** Excludes the tables in each experiment's folder, whose one intensity column is named just "Intensity". */
const isPeptideTable = (header: Header): boolean =>
  header.has(['Peptide Sequence']) &&
  (header.has(COLUMNS.mappedProteins) || (header.has(COLUMNS.protein) && plainColumns(header).length > 0)) &&
  !header.has(['Intensity']);

const survey: Format['survey'] = ({ header }) => [[header.find(COLUMNS.protein)]];

const siteColumns: Format['siteColumns'] = ({ header }, modification) => ({
  columns: [header.find(['Start'])],
  hasProbabilities: false,
  read: ([start], { precursor }) =>
    placementInSequence(precursor, modification, { start: positionOf(start) }),
});

export const ions: Format = {
  name: 'ions',
  kind: 'report',
  level: 'precursor',
  files: [/^combined_ion_label_quant\./i, /^combined_ion\./i],
  recognises: (header) => isPeptideTable(header) && header.has(COLUMNS.charge),
  survey,
  siteColumns,
  recipe: peptideRecipe,
};

export const peptides: Format = {
  name: 'peptides',
  kind: 'table',
  level: 'peptide',
  files: [
    /^combined_modified_peptide_label_quant\./i,
    /^combined_modified_peptide\./i,
    /^combined_peptide\./i,
  ],
  recognises: isPeptideTable,
  survey,
  siteColumns,
  recipe: peptideRecipe,
};

export const proteins: Format = {
  name: 'proteins',
  kind: 'table',
  level: 'protein',
  files: [/^combined_protein_label_quant\./i, /^combined_protein\./i],
  recognises: (header) =>
    header.has(COLUMNS.protein) &&
    header.has(['Protein ID']) &&
    !header.has([...COLUMNS.sequence, 'Peptide', 'Intensity', 'Razor Intensity']) &&
    (plainColumns(header).length > 0 ||
      header.matching(/.(maxlfqintensity|razorintensity|spectralcount)$/).length > 0),
  recipe(context) {
    const { header } = context;
    return wideRecipe(context, {
      samples: ['MaxLFQ', '', 'Razor'].map((variant) => intensities(header, variant)),
      withoutSamples: WITHOUT_SAMPLES,
      names: { gene: header.find(COLUMNS.gene), description: header.find(COLUMNS.description) },
      peptideCount: header.find(COLUMNS.peptideCount),
      cells: { id: header.find(COLUMNS.protein) },
      row: ({ id }) => ({ id: textOf(id) }),
    });
  },
};
