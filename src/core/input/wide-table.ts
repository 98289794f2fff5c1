// The one reader of tables with a row for each protein, peptide or site, and a column for each sample.

import { compoundKey, largest, range, unique } from '../../common/collections.ts';
import { type Problem, fail } from '../../common/problems.ts';
import { listed, quoted } from '../../common/text.ts';
import type { DropReason, ExperimentType, QuantityInfo, RawFileInfo } from '../model/measurements.ts';
import type { Scale } from '../model/reading.ts';
import { TERM_KINDS, type TermKind } from '../model/rows.ts';
import type { Placement } from '../model/sites.ts';
import { termColumns } from './annotation-columns.ts';
import { DAMAGED_ROW, dropByAccession, labelOrder, proteinReader, textOf, wholeNumber } from './cells.ts';
import { type Identity, type Quantity, type Recipe, type RecipeContext, interpreted } from './format.ts';
import { isRawFileName, rawFileStem } from './raw-file-names.ts';
import { placementName } from './sites/cells.ts';
import { ABSENT, type Header } from './table/header.ts';
import { parseTypedNumber } from './table/numbers.ts';

export interface SampleColumn {
  readonly column: number;
  /** The raw file, or what stands for it. */
  readonly name: string;
  readonly label?: string;
  /** In a site table that has a column for each multiplicity. */
  readonly multiplicity?: number;
  readonly experiment?: string;
  readonly stated?: RawFileInfo['stated'];
}

/** One quantity's columns. */
export interface SampleSet extends Omit<QuantityInfo, 'hasRaw'> {
  readonly columns: readonly SampleColumn[];
  readonly type?: ExperimentType;
  /** Set on the least processed quantity, where the file has no raw one. */
  readonly isNearestToRaw?: boolean;
}

/** The protein or peptide of one row. */
interface WideRow {
  readonly id: string;
  readonly members?: string;
  /** Where the identifier holds it. */
  readonly gene?: string;
  readonly placement?: Placement;
  readonly peptide?: string;
  /** What tells the rows of one peptide apart: modifications, charge. */
  readonly form?: string;
  readonly group?: string;
  readonly dropped?: DropReason;
}

export interface WideTable<Key extends string> extends Pick<
  Recipe,
  | 'qValues'
  | 'floor'
  | 'offers'
  | 'design'
  | 'preview'
  | 'level'
  | 'warnings'
  | 'scale'
  | 'questions'
  | 'sites'
> {
  /** The recommended first. Those with no columns are passed over. */
  readonly samples: readonly SampleSet[];
  /** The error if there are no sample columns. Without it, the table may have none. */
  readonly withoutSamples?: Omit<Problem, 'line'>;
  readonly names: Partial<Record<'gene' | 'description' | 'fasta', number>>;
  /** For a table of proteins: the column of peptide counts, or ABSENT. */
  readonly peptideCount?: number;
  readonly cells: Record<Key, number>;
  row(cells: NoInfer<Record<Key, string>>): WideRow;
}

/** The columns whose name matches. In the pattern, a space stands for what R and other tools put in its place. */
export function sampleColumns(header: Header, pattern: string): SampleColumn[] {
  const whole = new RegExp(`^${pattern.replaceAll(' ', '[ ._]')}$`, 'i');
  return header.names.flatMap((text, column) => {
    const match = whole.exec(text);
    return match
      ? [{ column, name: match.groups?.name ?? '', label: match.groups?.label?.toUpperCase() }]
      : [];
  });
}

/** Without folders and extensions, unless that makes two names one. */
export function withShortNames(columns: readonly SampleColumn[]): SampleColumn[] {
  const stems = columns.map(({ name }) => (isRawFileName(name) ? rawFileStem(name) : name));
  const areDistinct = unique(stems).length === unique(columns.map(({ name }) => name)).length;
  return columns.map((column, at) => ({ ...column, name: (areDistinct && stems[at]) || column.name }));
}

/** The columns that are headed by a raw file's name or path. */
export function rawFileColumns(header: Header): SampleColumn[] {
  return withShortNames(
    header.names.flatMap((name, column) => (isRawFileName(name) ? [{ name, column }] : [])),
  );
}

/** Warns of columns that are neither samples nor `known`, as when a raw file's column was renamed. */
export function strayColumns(
  header: Header,
  samples: readonly SampleColumn[],
  known: readonly string[],
): Problem[] {
  const used = new Set([...samples.map(({ column }) => column), ...known.map((name) => header.find([name]))]);
  const names = header.names.filter((name, column) => name !== '' && !used.has(column));
  if (names.length === 0) return [];
  return [
    {
      message: `Not read, because no raw file heads them: ${listed(names.map(quoted))}.`,
      remedy: 'If one is a sample, end its name in “.raw”.',
    },
  ];
}

/** Orders the columns by multiplicity, raw file and label, as a `Quantity` lists them. */
function layOut(
  header: Header,
  set: SampleSet,
): Pick<Recipe, 'multiplicities'> & { rawFiles: RawFileInfo[]; quantity: Quantity } {
  const columnOf = new Map<string, number>();
  const rawFiles = new Map<string, RawFileInfo>();
  for (const { name, label = '', experiment = '', stated, column, multiplicity = 1 } of set.columns) {
    if (columnOf.has(compoundKey(name, label, multiplicity))) {
      fail({
        line: header.line,
        column: header.names[column],
        message: 'Two intensity columns have the same name.',
        remedy: 'Delete or rename one of them.',
      });
    }
    columnOf.set(compoundKey(name, label, multiplicity), column);
    rawFiles.set(name, { name, experiment, fraction: '', ...(stated && { stated }) });
  }
  const { type = 'LF' } = set;
  const labels = unique(set.columns.map(({ label = '' }) => label)).sort(labelOrder);
  const names = [...rawFiles.keys()];
  const multiplicities = largest(
    set.columns.map(({ multiplicity = 0 }) => multiplicity),
    0,
  );
  return {
    ...(multiplicities > 0 && { multiplicities }),
    rawFiles: [...rawFiles.values()],
    quantity: {
      type,
      labels: type === 'LF' ? [] : labels,
      columns: range(multiplicities || 1).flatMap((at) =>
        names.flatMap((name) =>
          labels.map((label) => columnOf.get(compoundKey(name, label, at + 1)) ?? ABSENT),
        ),
      ),
    },
  };
}

/** The recommended quantity or, where the user wants no normalisation, the raw one. */
export function chooseQuantity<Set extends Omit<SampleSet, 'columns'>>(
  sets: readonly Set[],
  { choices }: RecipeContext,
): { chosen: Set; facts: QuantityInfo; offers: 'quantity'[] } {
  const raw =
    sets.find(({ normalised }) => normalised === 'no') ?? sets.find((set) => set.isNearestToRaw) ?? sets[0];
  const chosen = choices.quantity === 'raw' ? raw : sets[0];
  return {
    chosen,
    facts: { name: chosen.name, normalised: chosen.normalised, hasRaw: raw !== chosen },
    offers: raw === sets[0] ? [] : ['quantity'],
  };
}

function rawColumnsOf(
  chosen: SampleSet,
  sets: readonly SampleSet[],
  rawFiles: readonly RawFileInfo[],
): number[] | undefined {
  const raw = sets.find((set) => set !== chosen && (set.normalised === 'no' || set.isNearestToRaw));
  if (!raw || !/lfq/i.test(chosen.name) || [chosen, raw].some(({ type = 'LF' }) => type !== 'LF'))
    return undefined;
  const columnOf = new Map(raw.columns.map(({ name, column }) => [name, column]));
  return rawFiles.map(({ name }) => columnOf.get(name) ?? ABSENT);
}

function statedScale(names: readonly string[]): Scale | undefined {
  return (['log2', 'log10'] as const).find((scale) => {
    const pattern = new RegExp(`(?<![a-z])log[ _.]?${scale.slice(3)}(?!\\d)`, 'i');
    return names.length > 1 && names.every((name) => pattern.test(name));
  });
}

const NO_SAMPLES: SampleSet = { name: '', normalised: 'unknown', columns: [] };
const SUMMARY_ROW = /^(totals?|sum|mean|average|median)$/i;

export function wideRecipe<Key extends string>(context: RecipeContext, table: WideTable<Key>): Recipe {
  const { header } = context;
  const present = table.samples.filter(({ columns }) => columns.length > 0);
  // A program may write the columns of a quantity that it was not asked for, and leave them at zero.
  const filled = present.filter(({ columns }) =>
    context.firstRows.some((row) => columns.some(({ column }) => /[1-9]/.test(row[column] ?? ''))),
  );
  const sets = filled.length > 0 ? filled : present;
  if (sets.length === 0 && table.withoutSamples) fail({ line: header.line, ...table.withoutSamples });
  const { chosen, facts, offers } = chooseQuantity(sets.length > 0 ? sets : [NO_SAMPLES], context);
  const { rawFiles, quantity, multiplicities } = layOut(header, chosen);
  const warnings = [...(table.warnings ?? [])];
  const proteinOf = proteinReader(warnings);
  const { gene = ABSENT, description = ABSENT, fasta = ABSENT } = table.names;
  const countColumn = table.peptideCount ?? ABSENT;
  const notData = (column?: string): never =>
    fail({ column, message: 'This row is not a protein group.', remedy: DAMAGED_ROW });
  const terms = termColumns(header);
  const termColumnOf = new Map(terms);
  const extra = Object.fromEntries(
    TERM_KINDS.map((kind) => [kind, termColumnOf.get(kind) ?? ABSENT]),
  ) as Record<TermKind, number>;
  const peptideCountOf = (cell: string): number | undefined =>
    countColumn === ABSENT
      ? undefined
      : (parseTypedNumber(textOf(cell).split(';', 1)[0] || '0') ?? notData(header.names[countColumn]));
  const key = { ...table.cells, peptideCount: countColumn, gene };
  const identity = interpreted(key, { description, fasta, ...extra }, (cells): Identity => {
    const row = table.row(cells);
    const { id, members, placement, peptide = '', form = '', group, dropped: flagged } = row;
    if (SUMMARY_ROW.test(id)) notData();
    const peptideCount = peptideCountOf(cells.peptideCount);
    const dropped = flagged === 'decoy' ? flagged : (dropByAccession(id) ?? flagged);
    const named = proteinOf({
      id,
      gene: cells.gene || row.gene,
      description: cells.description,
      fasta: cells.fasta,
    });
    const protein = terms.some(([kind]) => textOf(cells[kind]))
      ? { ...named, terms: Object.fromEntries(terms.map(([kind]) => [kind, textOf(cells[kind])])) }
      : named;
    const isFlaggedGroup = ['decoy', 'contaminant', 'siteOnly', 'noProtein'].includes(dropped ?? '');
    const groupFacts = {
      peptideCount,
      dropped: isFlaggedGroup ? dropped : undefined,
      ...(members && { members }),
    };
    const name = peptide ? form || peptide : protein.id;
    return {
      protein: peptide || table.sites ? protein : { ...protein, ...groupFacts },
      peptide,
      precursor: placement ? `${peptide && name} ${placementName(placement)}` : name,
      placement,
      group: group && wholeNumber(group),
      dropped,
    };
  });
  return {
    rawFiles,
    identity,
    quantities: sets.length > 0 ? [quantity] : [],
    quantity: facts,
    rawColumns: context.choices.quantity === 'recommended' ? rawColumnsOf(chosen, sets, rawFiles) : undefined,
    qValues: table.qValues,
    floor: table.floor,
    level: table.sites ? 'site' : table.level,
    sites: table.sites,
    multiplicities,
    scale: table.scale ?? statedScale(chosen.columns.map(({ column }) => header.names[column])),
    lacksPeptideCounts: table.peptideCount === ABSENT || table.sites !== undefined,
    offers: [...offers, ...(table.offers ?? [])],
    design: table.design,
    preview: table.preview,
    questions: table.questions,
    warnings,
  };
}
