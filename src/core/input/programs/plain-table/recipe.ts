// Reads a table by the columns that the user named or, failing that, by those guessed.

import { fail } from '../../../../common/problems.ts';
import { rawCounterparts } from '../../../guess/columns/blocks.ts';
import type { ColumnGuess } from '../../../guess/columns/index.ts';
import { guessSiteColumns } from '../../../guess/columns/sites.ts';
import type { DropReason } from '../../../model/measurements.ts';
import { NO_SITES } from '../../../model/sites.ts';
import { isFlagged, strippedSequence, textOf } from '../../cells.ts';
import type { Format, Recipe, RecipeContext } from '../../format.ts';
import { sharedSequences } from '../../protein-inference.ts';
import { ABSENT, columnKey } from '../../table/header.ts';
import { withOtherSheets } from '../../table/other-sheets.ts';
import type { TableStart } from '../../table/table.ts';
import { type SampleSet, wideRecipe } from '../../wide-table.ts';
import { COLUMNS as MAXQUANT } from '../maxquant/columns.ts';
import { dropProtein, proteinFlagColumns } from '../proteome-discoverer/tables.ts';
import { chosenColumns, columnNames } from './chosen-columns.ts';
import { columnQuestions, countWarning, guessWarning, previewOf } from './evidence.ts';
import { groupNumbers } from './group-members.ts';
import type { TableMarks } from './marks.ts';
import { describeSamples } from './sample-names.ts';
import {
  modificationsColumn,
  plainSiteColumns,
  plainSiteInfo,
  siteCellColumns,
  siteReader,
  sitesWarning,
  unpairedWarnings,
  unreadSitesWarnings,
  withModifications,
} from './sites.ts';

export const ONE_COLUMN_A_SAMPLE =
  "Add a search program's own output, or a table with a header, a column of identifiers and a column of intensities for each sample.";

function dropByFlags(cells: Record<'decoy' | 'contaminant' | 'siteOnly', string>): DropReason | undefined {
  return (['decoy', 'contaminant', 'siteOnly'] as const).find((reason) => isFlagged(cells[reason]));
}

/** The samples, and their raw values if the table has a block of those beside them. */
function sampleSets(context: RecipeContext, columns: ColumnGuess, marks: TableMarks): SampleSet[] {
  const marked = new Map(marks.samples?.map((sample) => [sample.column, sample]));
  const { samples: described, word } = describeSamples(context, columns.samples);
  const samples = described.map((sample) => ({ ...sample, ...marked.get(sample.column) }));
  const raw = rawCounterparts(
    columns.samples.map((column) => columns.profiles[column]),
    columns.profiles,
  );
  const guessed = {
    name: word || 'values',
    normalised: raw || /lfq|normali/i.test(word) ? 'yes' : 'unknown',
  } as const;
  const rawColumns = raw?.map(({ column }, at) => ({ ...samples[at], column })) ?? [];
  return [
    { ...(marks.quantity ?? guessed), columns: samples },
    { name: 'raw values', normalised: 'no', columns: rawColumns },
  ];
}

function plainRecipe(context: RecipeContext, marks: TableMarks): Recipe {
  const { header, choices } = context;
  const names = columnNames(header);
  const chosen = chosenColumns(context, marks);
  const guessedSites = guessSiteColumns(context, chosen);
  // Read as proteins, a table of peptides still says which are modified, so that a total proteome can leave those out.
  const isOfSites = choices.sites !== NO_SITES;
  const sites =
    guessedSites &&
    (isOfSites || chosen.peptide !== ABSENT
      ? { ...guessedSites, ...(choices.columns.id && { protein: chosen.id }) }
      : undefined);
  const columns = sites
    ? { ...chosen, id: sites.protein, samples: chosen.samples.filter((column) => column !== sites.position) }
    : chosen;
  const readSite = sites && siteReader(sites, columns);
  const isGuessed = !choices.columns.samples && !marks.samples?.length;
  if (columns.id === ABSENT || (isGuessed && columns.numeric.length < 2)) {
    const problem = {
      message: `This is not a search result that can be read here: no ${columns.id === ABSENT ? 'column of protein identifiers was' : 'columns of numbers were'} found.`,
      remedy: `${ONE_COLUMN_A_SAMPLE} Or say yourself which row is the header (--header-row), or which way round the table is (--shape).`,
    };
    fail(withOtherSheets(problem, context.sheetWarnings ?? []));
  }
  const hasGuessedCount = columns.peptideCount !== ABSENT && choices.columns.peptideCount === undefined;
  const sets = sampleSets(context, columns, marks);
  const hasPeptides = columns.peptide !== ABSENT;
  // MaxQuant lists a group's every member, and only the first names it.
  const isMemberList = MAXQUANT.proteinIds.map(columnKey).includes(header.keys[columns.id]);
  const shared = sharedSequences(context.surveyed.at(0) ?? []);
  const groups = groupNumbers(context, columns);
  const leaders = new Map<string, string>();
  const isFurtherMember = (group: string, id: string): boolean => {
    if (!leaders.has(group)) leaders.set(group, id);
    return group !== '' && leaders.get(group) !== id;
  };
  return wideRecipe(context, {
    samples: sets,
    scale: marks.scale,
    level: hasPeptides ? 'peptide' : 'protein',
    sites: sites && isOfSites ? plainSiteInfo(context, sites, columns) : undefined,
    names: { gene: columns.gene, description: columns.description, fasta: header.find(MAXQUANT.fasta) },
    peptideCount: hasPeptides ? undefined : columns.peptideCount,
    cells: {
      ...siteCellColumns(sites),
      modifications: hasPeptides ? modificationsColumn(context) : ABSENT,
      id: columns.id,
      peptide: columns.peptide,
      group: groups.column,
      isTop: header.find(['Top']),
      isUsed: header.find(['Use in quantitation', 'Used']),
      decoy: header.find(MAXQUANT.decoy),
      ...proteinFlagColumns(header),
      contaminant: header.find(MAXQUANT.contaminant),
      siteOnly: header.find(MAXQUANT.siteOnly),
    },
    row(cells) {
      const site = readSite?.(cells);
      const [first, ...members] = isMemberList ? textOf(cells.id).split(';') : [textOf(cells.id)];
      const id = site?.id ?? first;
      const peptide = hasPeptides ? strippedSequence(cells.peptide) || cells.peptide || '?' : '';
      const dropped =
        dropByFlags(cells) ??
        dropProtein(cells) ??
        ((cells.group !== '' && /^false$/i.test(cells.isTop)) || isFurtherMember(cells.group, id)
          ? 'notMaster'
          : undefined) ??
        (hasPeptides && /^(false|n)$/i.test(cells.isUsed) ? 'rejected' : undefined) ??
        // Rows of sites are told apart by their positions, in whichever protein.
        (site && isOfSites ? !site.placement && 'unmodified' : shared.has(peptide) && 'shared');
      return {
        members: members.join(';'),
        ...site,
        id,
        peptide,
        form: withModifications(cells.peptide, cells.modifications),
        dropped: dropped || undefined,
      };
    },
    design: marks.design?.(sets[0].columns),
    preview: previewOf(context, columns, names),
    warnings: [
      ...(isGuessed && columns.samples.length > 0 ? [guessWarning(columns, names, context.tiers)] : []),
      ...((choices.columns.samples ?? marks.isUnconfirmed) && hasGuessedCount
        ? [countWarning(names[columns.peptideCount])]
        : []),
      ...(sites && choices.sites === undefined ? [sitesWarning(sites, names)] : []),
      ...(sites && isOfSites ? unpairedWarnings(sites, names) : []),
      ...(!sites && isOfSites && !hasPeptides ? unreadSitesWarnings(columns) : []),
      ...groups.warnings,
    ],
    questions: isGuessed ? columnQuestions(columns, names) : [],
  });
}

/** A format that is read as a plain table. `marksOf` gives what the file states itself. */
export function plainFormat(name: string, marksOf: (start: TableStart) => TableMarks = () => ({})): Format {
  return {
    name,
    kind: 'table',
    level: 'protein',
    files: [],
    hidesLabelling: true,
    guessesColumns: true,
    recognises: () => false,
    survey(start) {
      const { id, peptide } = chosenColumns(start, marksOf(start));
      return peptide === ABSENT ? undefined : [[id, peptide]];
    },
    siteColumns: plainSiteColumns,
    recipe: (context) => plainRecipe(context, marksOf(context)),
  };
}
