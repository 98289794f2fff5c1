// The layout: the tables that the user edits in the Design step. resolve.ts turns it into a Design.

import { unique } from '../../common/collections.ts';
import type { Dataset } from '../input/dataset.ts';
import type { Attributes, Place, QualityRole, Role } from '../model/samples.ts';
import type { Settings } from '../model/settings.ts';

/** What a layout needs to know of the files. */
export type Experiment = Pick<
  Dataset,
  'program' | 'experimentType' | 'labels' | 'rawFiles' | 'design' | 'mayBeRatios'
>;

/** A raw file or a tag. Null and the empty string mean "not set". */
export interface LayoutRow {
  readonly name: string;
  readonly used: boolean;
  readonly condition: string;
  readonly biorep: number | null;
  readonly techrep: number | null;
  readonly fraction: number | null;
  readonly subject: string;
  /** Of a raw file, where each mixture has its own table of tags. */
  readonly mixture: number | null;
}

export type Field = Exclude<keyof LayoutRow, 'name' | 'used'>;
/** Under Replication Multiplexing, each of these comes either from the raw file or from the tag. */
export type MultiplexedField = 'condition' | 'biorep' | 'techrep';
export const MULTIPLEXED_FIELDS: readonly MultiplexedField[] = ['condition', 'biorep', 'techrep'];

export const FIELD_NAMES: Record<Field, string> = {
  condition: 'condition',
  biorep: 'biological replicate',
  techrep: 'technical replicate',
  fraction: 'fraction',
  subject: 'subject',
  mixture: 'mixture',
};

/** ProteoSign's Replication Multiplexing: one table of raw files, and one of tags that holds in all of them. */
export interface Multiplexing {
  readonly inRawFiles: Readonly<Record<MultiplexedField, boolean>>;
  readonly rawFiles: readonly LayoutRow[];
  readonly tags: readonly LayoutRow[];
}

export interface Mixture {
  readonly number: number;
  /** What a sheet calls it, or empty. Two tables with one name are one mixture whose injections differ in their tags. */
  readonly name: string;
  readonly tags: readonly LayoutRow[];
}

/** Labels (label-free: conditions) that form one condition. With one member it only gives a name. */
export interface Merge {
  readonly name: string;
  readonly members: readonly string[];
  /** Whether the members are technical or biological replicates of one another. */
  readonly replicates: 'technical' | 'biological';
}

/**
 * A label swap: in these raw files the `first` labels (label-free: conditions) carry what the `second` usually carry,
 * and the reverse. It names them as they were before merging, so it stays valid through merges.
 */
export interface Swap {
  readonly first: readonly string[];
  readonly second: readonly string[];
  readonly rawFiles: readonly string[];
}

/** Attributes belong to the cells that hold the sample, so no edit of a name or number can detach them. */
export interface Annotation {
  readonly cells: readonly Place[];
  readonly attributes: Attributes;
}

/** A sample as it is stored. It is tied to the cells that hold it, which no edit of a condition or a number changes. */
export interface KnownSample {
  readonly id: number;
  /** Empty unless the user has given one. */
  readonly name: string;
  readonly cells: readonly Place[];
  /** The replicate number that the user gave it, and the one that an edit of the conditions put in the tables. */
  readonly renumbered?: readonly [given: number, shown: number];
}

export interface Layout {
  /**
   * - `table`: a raw file has its replicates, and each label is a condition. A biological replicate is a mixture.
   * - `multiplexed`: `multiplexing` says everything, and `rows` is kept for going back.
   * - `mixtures`: a raw file has the number of its mixture, whose tags have conditions and replicates.
   */
  readonly mode: 'table' | 'multiplexed' | 'mixtures';
  readonly rows: readonly LayoutRow[];
  readonly multiplexing: Multiplexing | null;
  readonly mixtures: readonly Mixture[];
  readonly merges: readonly Merge[];
  readonly swaps: readonly Swap[];
  /** Conditions listed here come first; the others follow as they appear. */
  readonly order: readonly string[];
  readonly paired: boolean;
  /** The names, before merging, that stand for references and not for conditions. */
  readonly references: readonly string[];
  /** The same for QC pools and blanks. It is absent if there are none. */
  readonly qualityRoles?: readonly (readonly [name: string, role: QualityRole])[];
  readonly annotations: readonly Annotation[];
  /** Includes the samples of unused cells, so that one which is used again keeps its id and name. */
  readonly samples: readonly KnownSample[];
}

/** What a name in the tables stands for, if that is not a condition. */
export function roleOf({ references, qualityRoles }: Layout, name: string): Role | undefined {
  return references.includes(name) ? 'reference' : qualityRoles?.find(([known]) => known === name)?.[1];
}

/** The names in the tables that stand for no condition. Their rows need no replicate numbers. */
export const namesWithRoles = ({ references, qualityRoles = [] }: Layout): string[] => [
  ...references,
  ...qualityRoles.map(([name]) => name),
];

/** Gives these names, as they are before merging, a role. With none, they are conditions again. */
export function withRole(layout: Layout, names: readonly string[], role: Role | undefined): Layout {
  const { qualityRoles: before = [], ...rest } = layout;
  const others = layout.references.filter((name) => !names.includes(name));
  const qualityRoles = [
    ...before.filter(([name]) => !names.includes(name)),
    ...(role === undefined || role === 'reference' ? [] : names.map((name) => [name, role] as const)),
  ];
  return {
    ...rest,
    references: role === 'reference' ? [...others, ...names] : others,
    ...(qualityRoles.length > 0 && { qualityRoles }),
  };
}

export function blankRow(name: string): LayoutRow {
  return {
    name,
    used: true,
    condition: '',
    biorep: null,
    techrep: null,
    fraction: null,
    subject: '',
    mixture: null,
  };
}

export function blankLayout({ rawFiles }: Experiment): Layout {
  const rows = rawFiles.map(({ name }) => blankRow(name));
  return {
    mode: 'table',
    rows,
    multiplexing: null,
    mixtures: [],
    merges: [],
    swaps: [],
    order: [],
    paired: false,
    references: [],
    annotations: [],
    samples: [],
  };
}

export function blankMultiplexing({ rawFiles, labels }: Experiment): Multiplexing {
  return {
    inRawFiles: { condition: false, biorep: false, techrep: true },
    rawFiles: rawFiles.map(({ name }) => blankRow(name)),
    tags: labels.map(blankRow),
  };
}

export function tagsOfMixture(
  layout: Layout,
  number: number,
  labels: readonly string[],
): readonly LayoutRow[] {
  return layout.mixtures.find((mixture) => mixture.number === number)?.tags ?? labels.map(blankRow);
}

/** The fields that must be filled in where each mixture has its own table of tags. */
export const MIXTURE_FIELDS: Readonly<Record<'rawFiles' | 'tags', readonly Field[]>> = {
  rawFiles: ['mixture', 'techrep', 'fraction'],
  tags: ['condition', 'biorep'],
};

export function mixtureNumbers({ rows }: Layout): number[] {
  const numbers = rows.flatMap(({ used, mixture }) => (used && mixture !== null ? [mixture] : []));
  return unique(numbers).sort((a, b) => a - b);
}

export function mixtureName({ mixtures }: Layout, number: number): string {
  const given = mixtures.find((mixture) => mixture.number === number)?.name;
  const isTaken = mixtures.some(({ name }) => name === String(number));
  return given || (isTaken ? `${number} (added)` : String(number));
}

/** The fields that must be filled in the raw-file table of `table` mode. */
export function rowFields({ experimentType }: Experiment): Field[] {
  return experimentType === 'LF'
    ? ['condition', 'biorep', 'techrep', 'fraction']
    : ['biorep', 'techrep', 'fraction'];
}

export function multiplexingFields({ inRawFiles }: Multiplexing): { rawFiles: Field[]; tags: Field[] } {
  return {
    rawFiles: [...MULTIPLEXED_FIELDS.filter((field) => inRawFiles[field]), 'fraction'],
    tags: MULTIPLEXED_FIELDS.filter((field) => !inRawFiles[field]),
  };
}

/** Gives the layout a row for each raw file and label of the experiment, and keeps what it says of those it has. */
export function fitLayout(layout: Layout, experiment: Experiment): Layout {
  const fit = (rows: readonly LayoutRow[], names: readonly string[]): LayoutRow[] => {
    const known = new Map(rows.map((row) => [row.name, row]));
    return names.map((name) => known.get(name) ?? blankRow(name));
  };
  const names = experiment.rawFiles.map(({ name }) => name);
  const present = new Set(names);
  const conditions = new Set(layout.rows.map(({ condition }) => condition));
  const { labels, experimentType } = experiment;
  const { multiplexing } = layout;
  const modeFits =
    layout.mode === 'multiplexed'
      ? experimentType === 'IL' && multiplexing !== null
      : experimentType !== 'LF';
  return {
    ...layout,
    mode: modeFits ? layout.mode : 'table',
    rows: fit(layout.rows, names),
    multiplexing: multiplexing && {
      ...multiplexing,
      rawFiles: fit(multiplexing.rawFiles, names),
      tags: fit(multiplexing.tags, labels),
    },
    mixtures: layout.mixtures.map((mixture) => ({ ...mixture, tags: fit(mixture.tags, labels) })),
    swaps: layout.swaps
      .filter(
        ({ first, second }) =>
          experimentType !== 'LF' || [...first, ...second].every((name) => conditions.has(name)),
      )
      .map((swap) => ({ ...swap, rawFiles: swap.rawFiles.filter((name) => present.has(name)) }))
      .filter(({ rawFiles }) => rawFiles.length > 0),
  };
}

/** Everything that the user decides. It is what a parameters file holds, and what undo steps through. */
export interface Plan {
  readonly layout: Layout;
  readonly settings: Settings;
}
