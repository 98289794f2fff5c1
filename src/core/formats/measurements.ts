// What one pass over a file yields: a small summary, and the values in compact columns.

import type { Problem } from '../problems.ts';

export type Program = 'MQ' | 'PD' | 'DIANN' | 'FragPipe' | 'Spectronaut';
export type ExperimentType = 'L' | 'IL' | 'LF';
export type FileKind = 'evidence' | 'proteinGroups' | 'psms' | 'report';

export const PROGRAM_NAMES: Record<Program, string> = {
  MQ: 'MaxQuant',
  PD: 'Proteome Discoverer',
  DIANN: 'DIA-NN',
  FragPipe: 'FragPipe',
  Spectronaut: 'Spectronaut',
};

export const TYPE_NAMES: Record<ExperimentType, string> = {
  LF: 'label-free',
  L: 'metabolic',
  IL: 'isobaric',
};

/** Why a row is left out, in the order in which the reasons are tried. */
export const DROP_REASONS = {
  decoy: 'Decoys',
  contaminant: 'Contaminants',
  siteOnly: 'Only identified by site',
  noProtein: 'No protein assigned',
  shared: 'Shared between protein groups',
  rejected: 'Rejected by the search program',
  qValue: 'q-value above 1%',
  noValue: 'No intensity',
} as const;
export type DropReason = keyof typeof DROP_REASONS;

export interface Protein {
  readonly id: string;
  readonly gene: string;
  readonly description: string;
  /** The number of peptides, where the file gives it in place of the peptides themselves. */
  readonly peptideCount?: number;
  /** Set for the rows of a proteinGroups file that are left out, so that their evidence can be left out too. */
  readonly dropped?: DropReason;
}

/** Where one experiment type's values lie within a row of `RowBlock.values`. */
export interface Channels {
  readonly type: ExperimentType;
  /** Empty for label-free, which has one channel. */
  readonly labels: readonly string[];
  readonly offset: number;
}

export const BLOCK_ROWS = 2 ** 16;

/** Up to BLOCK_ROWS rows. A row is one precursor, or one spectrum of it, in one raw file. */
export interface RowBlock {
  readonly rawFile: Uint16Array<ArrayBuffer>;
  readonly precursor: Int32Array<ArrayBuffer>;
  /** rows × `Measurements.width` intensities; 0 where there is none. */
  readonly values: Float32Array<ArrayBuffer>;
}

/** All that measurements hold besides the rows. */
export interface MeasurementsHead {
  readonly rawFiles: readonly string[];
  readonly proteins: readonly Protein[];
  readonly precursors: {
    /** Modified sequence and charge. */
    readonly name: readonly string[];
    readonly peptide: readonly string[];
    readonly protein: readonly number[];
  };
  readonly channels: readonly Channels[];
  readonly width: number;
}

export interface Measurements extends MeasurementsHead {
  readonly blocks: readonly RowBlock[];
}

export interface RawFileInfo {
  readonly name: string;
  /** What the search program was told about the raw file; empty where the file does not say. */
  readonly experiment: string;
  readonly fraction: string;
}

export interface FileSummary {
  readonly name: string;
  readonly size: number;
  readonly program: Program;
  readonly kind: FileKind;
  /** The types that the file's columns allow, the likeliest first, each with the labels that occur. */
  readonly types: readonly { readonly type: ExperimentType; readonly labels: readonly string[] }[];
  readonly rawFiles: readonly RawFileInfo[];
  /** Data rows, before any filter. */
  readonly rows: number;
  readonly dropped: Readonly<Partial<Record<DropReason, number>>>;
  /** MaxQuant's protein group numbers with their leading proteins, which tie two files to one search. */
  readonly groups: readonly (readonly [group: string, protein: string])[];
  readonly warnings: readonly Problem[];
}

export interface Reading {
  readonly summary: FileSummary;
  readonly measurements: Measurements;
}
