// Proteome Discoverer's tables with a column for each file and label.

import type { Problem } from '../../../../common/problems.ts';
import type { DropReason } from '../../../model/measurements.ts';
import { NO_SITES } from '../../../model/sites.ts';
import { isFlagged, peptideOf, textOf } from '../../cells.ts';
import type { Format } from '../../format.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { type SampleColumn, type SampleSet, wideRecipe } from '../../wide-table.ts';
import { COLUMNS, accessionReader, dropByQuality, showColumn, qualityColumns } from './columns.ts';
import { enrichedModification, peptideGroupSites } from './sites.ts';

const PEPTIDE_COUNTS = ['# Unique Peptides', 'Number of Unique Peptides', '# Peptides', 'Number of Peptides'];
const GAP = '[\\W_]+';
const LABEL = '(?:11[3-9]|12[16-9]|13[0-5])(?:_?[NC]D?|D)?|light|medium|heavy';

/** `Abundance: F1: 127N, Sample, treated`, with whatever another tool made of its punctuation. */
function abundanceColumns(header: Header, quantity: string): SampleColumn[] {
  const pattern = new RegExp(
    `^${quantity}(?:${GAP}(?<file>F\\d+))?(?:${GAP}(?<label>${LABEL}))?(?:${GAP}(?<rest>.*))?$`,
    'i',
  );
  return header.names.flatMap((text, column) => {
    const { file, label, rest = '' } = (pattern.exec(text)?.groups ?? {}) as Partial<Record<string, string>>;
    if (!file && !label) return [];
    const factors = rest.replace(/^(n\W?a[\W_]+)?(sample|control|standard|blank)([\W_]+|$)/i, '');
    const spelled = label
      ?.toUpperCase()
      .replace('_', '')
      .replace(/(?<=^[LMH]).+/, (end) => end.toLowerCase());
    const name = file?.toUpperCase() ?? 'All raw files';
    const described = label || !factors ? {} : { experiment: factors, stated: { group: factors } };
    return [{ column, name, label: spelled, ...described }];
  });
}

/** The raw abundances come first, because this app normalises and checks the assumptions of doing so. */
const QUANTITIES = [
  ['Abundance', '(?:abundances?|area)', 'no'],
  ['Abundances (Normalized)', `abundances?${GAP}normali[sz]ed`, 'yes'],
  // Grouped by file, where the study has no factors.
  ['Abundances (Grouped)', `abundances?${GAP}grouped(?=${GAP}F\\d)`, 'unknown'],
  ['Abundances (Scaled)', `abundances?${GAP}scaled`, 'yes'],
] as const;

/** People cut the word "Abundances" off the headings. Such a label-free column goes by all that is left of its heading. */
function shortenedColumns(header: Header): SampleSet {
  const columns = abundanceColumns(header, '\\W*normali[sz]ed').filter(({ label }) => !label);
  return {
    name: 'Abundances (Normalized)',
    normalised: 'yes',
    columns: columns.map((column) => ({ ...column, name: header.names[column.column] })),
  };
}

function sampleSets(header: Header): SampleSet[] {
  const sets = QUANTITIES.map(([name, pattern, normalised]): SampleSet => {
    const columns = abundanceColumns(header, pattern);
    const label = columns.find((column) => column.label)?.label;
    const type = label === undefined ? 'LF' : /^\d/.test(label) ? 'IL' : 'L';
    return { name, normalised, type, columns: columns.filter((column) => !label || column.label) };
  });
  return [...sets, shortenedColumns(header)];
}

const hasFileColumns = (header: Header): boolean =>
  sampleSets(header).some(({ columns }) => columns.some(({ name }) => /^F\d/.test(name)));
const hasGroupedColumns = (header: Header): boolean =>
  header.matching(/^(abundancesgrouped|abundanceratio)/).length > 0;

const withoutSamples = (table: string): Problem => ({
  message: `This is Proteome Discoverer's ${table} table, but it has no “Abundance” column for each file. Ratios and grouped abundances hide the replicates.`,
  remedy: `${showColumn(table)} The PSMs table works too.`,
});

export const peptideGroups: Format = {
  name: 'peptide groups',
  kind: 'table',
  level: 'peptide',
  files: [/Peptide ?Groups\./i],
  recognises: (header) =>
    header.has(COLUMNS.sequence) &&
    header.has(COLUMNS.protein) &&
    !header.has(COLUMNS.rawFile) &&
    (hasFileColumns(header) || hasGroupedColumns(header) || header.has(['# PSMs', 'Number of PSMs'])),
  siteColumns: peptideGroupSites,
  usualSites: enrichedModification,
  recipe(context) {
    const { header } = context;
    const accessions = accessionReader(header, 'Peptide Groups');
    const sequence = header.find(COLUMNS.sequence);
    const isOfSites = (context.choices.sites ?? enrichedModification?.(context) ?? NO_SITES) !== NO_SITES;
    return wideRecipe(context, {
      samples: sampleSets(header),
      withoutSamples: withoutSamples('Peptide Groups'),
      names: { description: header.find(COLUMNS.description) },
      cells: {
        sequence,
        modifications: header.find(COLUMNS.modifications),
        protein: header.find(COLUMNS.protein),
        contaminant: header.find(COLUMNS.contaminant),
        ...qualityColumns(header),
      },
      row(cells) {
        const { id, dropped } = accessions.read(cells.protein, cells.contaminant);
        const peptide = peptideOf(cells.sequence, header.names[sequence]);
        const form = `${peptide} ${textOf(cells.modifications)}`.trim();
        const doubt = dropByQuality(cells);
        // “Shared” in Quan Info is about the proteins' abundances. With one master protein, the site has one place.
        return {
          id,
          peptide,
          form,
          dropped: dropped ?? (isOfSites && doubt === 'shared' ? undefined : doubt),
        };
      },
      warnings: accessions.warnings,
    });
  },
};

export function dropProtein(
  cells: Record<'contaminant' | 'master' | 'confidence', string>,
): DropReason | undefined {
  if (isFlagged(cells.contaminant)) return 'contaminant';
  if (!/^((is)? ?master ?protein|true|yes|x|1|)$/i.test(textOf(cells.master))) return 'notMaster';
  return /^(low|medium)$/i.test(cells.confidence) ? 'qValue' : undefined;
}

export function proteinFlagColumns(header: Header): Record<'contaminant' | 'master' | 'confidence', number> {
  const confidence =
    header.matching(/^proteinfdrconfidencecombined/).at(0) ?? header.matching(/^proteinfdrconfidence/).at(0);
  return {
    master: header.find(['Master']),
    contaminant: header.find(COLUMNS.contaminant),
    confidence: confidence?.column ?? ABSENT,
  };
}

export const proteins: Format = {
  name: 'proteins',
  kind: 'table',
  level: 'protein',
  files: [/Proteins\./i],
  // With the user's own sample names, it is a plain table.
  recognises: (header) => header.has(['Accession']) && (hasFileColumns(header) || hasGroupedColumns(header)),
  recipe(context) {
    const { header } = context;
    return wideRecipe(context, {
      samples: sampleSets(header),
      withoutSamples: withoutSamples('Proteins'),
      names: { gene: header.find(['Gene Symbol', 'Gene']), description: header.find(['Description']) },
      peptideCount: header.find(PEPTIDE_COUNTS),
      cells: { id: header.find(['Accession']), ...proteinFlagColumns(header) },
      row: (cells) => ({ id: textOf(cells.id), dropped: dropProtein(cells) }),
    });
  },
};
