// The samples, and which raw files and labels hold them. It is all that the analysis knows of the experiment.

import { compoundKey, groupBy, groupsOf, unique } from '../../common/collections.ts';

/** What else is known of a sample, by name. A number is kept as the text that spells it. */
export type Attributes = Readonly<Record<string, string>>;

/** QC pools and blanks say how well the experiment was measured. They take no part in the analysis. */
export const QUALITY_ROLES = ['qc', 'blank'] as const;
export type QualityRole = (typeof QUALITY_ROLES)[number];
/** The attribute that numbers the runs in the order of their measurement. */
export const RUN_ORDER = 'run_order';
/** What stands in the place of a condition and is compared with nothing. A reference links mixtures. */
export type Role = 'reference' | QualityRole;
export const ROLE_NAMES: Record<Role, string> = { reference: 'reference', qc: 'QC pool', blank: 'blank' };

/** A biological sample, a reference, a QC pool or a blank, as a design sheet or the page's tables describe it. */
export interface Sample {
  /** For a reference, its name: all channels with that name hold the same pool. */
  readonly condition: string;
  /** Tells a condition's samples apart in sheets, in headings and for ProteoSign. It means nothing in a reference. */
  readonly biorep: number;
  /** The replicate number that the user gave it, if an edit of the conditions has had to give it another. */
  readonly givenNumber?: number;
  readonly name?: string;
  /** Left out for a biological sample. */
  readonly role?: Role;
  /** The patient, animal or culture that it comes from. */
  readonly subject?: string;
  readonly attributes?: Attributes;
}

/** The sample in one cell, which is one label of one raw file. The label is empty in label-free experiments. */
export interface Assignment extends Sample {
  readonly rawFile: string;
  readonly label: string;
  readonly techrep: number;
  readonly fraction: number;
  /** Names the tube of labelled samples that the raw file was measured from. Label-free data has none. */
  readonly mixture?: string;
}

/** An assignment whose sample has been identified. */
export interface SampleCell extends Assignment {
  /** Permanent: edits change a sample's condition or number, and never its id. */
  readonly sampleId: number;
  /** The user's name for the sample, or else the one that the files give it. No two samples have the same. */
  readonly name: string;
}

export interface Design {
  /** The samples and references. Raw files and labels that are in neither list are unused. */
  readonly assignments: readonly SampleCell[];
  /** The QC pools and blanks, if there are any. They are kept apart so that no step of the analysis can see them. */
  readonly qualityCells?: readonly SampleCell[];
  /** Without the references. Of two conditions, the later is the comparison's numerator. */
  readonly conditions: readonly string[];
  /** Whether samples are compared within their subjects. */
  readonly paired: boolean;
}

export const isReference = ({ role }: Pick<Sample, 'role'>): boolean => role === 'reference';

export const isBiological = ({ role }: Pick<Sample, 'role'>): boolean => role === undefined;

export const isQualityRole = (role: Role | undefined): role is QualityRole =>
  role === 'qc' || role === 'blank';

/** Every cell that is used: the samples and references, then the QC pools and blanks. */
export const allCells = ({ assignments, qualityCells = [] }: Design): SampleCell[] => [
  ...assignments,
  ...qualityCells,
];

/** Within one sheet or design, the cells with the same key hold one sample. */
export const sampleKey = ({ condition, biorep }: Sample): string => `${biorep} ${condition}`;

/** The heading of a sample's column in the tables, which programs rely on. */
export const sampleHeading = ({ condition, biorep }: Sample): string => `${condition}_${biorep}`;

/** The channels of a reference, a QC pool or a blank are told apart by their labels alone. */
export const assayKey = (cell: Assignment): string =>
  isBiological(cell) ? compoundKey(cell.condition, cell.biorep, cell.techrep) : compoundKey(cell.condition);

/** Where nobody has named the subjects, the replicate numbers that the user gave stand for them. */
export const subjectOf = ({ subject, givenNumber, biorep }: Sample): string =>
  subject ?? String(givenNumber ?? biorep);

/** The assignments of each biological sample. */
export function cellsBySample<Cell extends Assignment>(assignments: readonly Cell[]): Cell[][] {
  return groupsOf(assignments.filter(isBiological), sampleKey);
}

export function referencesOf({ assignments }: { readonly assignments: readonly Assignment[] }): string[] {
  return unique(assignments.filter(isReference).map(({ condition }) => condition));
}

/** Each condition's biological replicates, in ascending order. */
export function replicatesOf({ assignments, conditions }: Design): Map<string, number[]> {
  const byCondition = groupBy(assignments, ({ condition }) => condition);
  return new Map(
    conditions.map((condition) => [
      condition,
      unique((byCondition.get(condition) ?? []).map(({ biorep }) => biorep)).sort((a, b) => a - b),
    ]),
  );
}

/** `excluded` may name references as well as conditions. */
export function withoutConditions(design: Design, excluded: readonly string[]): Design {
  return {
    ...design,
    assignments: design.assignments.filter(({ condition }) => !excluded.includes(condition)),
    conditions: design.conditions.filter((condition) => !excluded.includes(condition)),
  };
}

/** Whether both put the same samples into the same cells. Mixtures count by what they hold, not by name. */
export function sameAssignments(a: readonly Assignment[], b: readonly Assignment[]): boolean {
  const keysOf = (cells: readonly Assignment[]): string[] =>
    groupsOf(cells, ({ mixture }) => mixture).flatMap((mixed) => {
      const first = mixed.map(({ rawFile }) => rawFile).reduce((x, y) => (y < x ? y : x));
      return mixed.map((cell) =>
        compoundKey(cell.rawFile, cell.label, assayKey(cell), cell.fraction, cell.subject ?? null, first),
      );
    });
  const keys = new Set(keysOf(a));
  return a.length === b.length && keysOf(b).every((key) => keys.has(key));
}

/** The same for one label of one raw file, whichever sample it holds. */
export const cellKey = ({ rawFile, label }: Pick<Assignment, 'rawFile' | 'label'>): string =>
  `${label.length} ${label}${rawFile}`;

/** A cell as it is stored. */
export type Place = readonly [rawFile: string, label: string];

export const placeKey = ([rawFile, label]: Place): string => cellKey({ rawFile, label });
