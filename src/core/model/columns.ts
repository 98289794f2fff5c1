// The columns of the matrices: assays, which are summarised, and samples and references, which are modelled.

import type { Attributes } from './samples.ts';

/** Proteins × samples (or assays), row after row, with NaN where a value is missing. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array<ArrayBuffer>;
}

/** A biological sample as a column of the protein matrix. */
export interface SampleColumn {
  readonly id: number;
  /** The user's name for it. */
  readonly name: string;
  /** Its condition and replicate number, as the tables head its column. */
  readonly heading: string;
  readonly rawFiles: readonly string[];
  /** An index into the design's conditions. */
  readonly condition: number;
  readonly biorep: number;
  /** From 1, in the order of the mixtures' names. Label-free data has one. */
  readonly mixture: number;
  /** Empty if none is known. */
  readonly subject: string;
  readonly attributes: Attributes;
}

/** One mixture's channels of a reference, which are averaged into one column. */
export interface ReferenceColumn {
  readonly heading: string;
  readonly rawFiles: readonly string[];
  /** The reference's name. Its columns in other mixtures have the same one. */
  readonly pool: string;
  readonly mixture: number;
  readonly channels: number;
}

/** One technical replicate of a sample or one channel of a reference, with its fractions combined. */
export interface Assay {
  readonly techrep: number;
  /** Assays of one plex have intensities that can be compared directly. */
  readonly plex: number;
  /** Its column of the protein matrix; −1 for a repeat of a sample that counts in another mixture. */
  readonly sample: number;
}
