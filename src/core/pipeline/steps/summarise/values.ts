// The input and the output of the summarise step.

import type { Matrix } from '../../../model/columns.ts';
import type { Summarisation } from '../../../model/settings.ts';
import type { PlexMap } from '../group/sampling.ts';

/** All that a summary takes from the design. It holds no name, so renaming a condition summarises nothing again. */
export interface SummaryCells {
  readonly plexMap: PlexMap;
  /** By raw file and channel: peptides seen only in these cells are dropped. */
  readonly filterCells: readonly boolean[] | null;
  /** By raw file and channel: its replicate, or −1. Given only if peptides are to be added up over replicates. */
  readonly replicateOf: readonly number[] | null;
}

export interface SummaryRequest extends SummaryCells {
  readonly method: Summarisation;
}

/** Rows follow `RowIndex.proteins`. */
export interface AssayValues {
  readonly request: SummaryRequest;
  /** Whether the values were taken straight from a table of proteins. */
  readonly isProteinTable?: boolean;
  readonly matrix: Matrix;
  /** Like the matrix: 1 where any peptide had an intensity, even if no ratio could be formed from it. */
  readonly seen: Uint8Array<ArrayBuffer>;
  /** Like the matrix: 1 where MaxLFQ gave no value beside a raw intensity. Absent if it never did. */
  readonly withheld?: Uint8Array;
  /**
   * Each value's technical variance: like the matrix or, with `isProteinTable`, one for each row. Only the weighted
   * summary measures it; for the others it is 1 over the features.
   */
  readonly variances: Float32Array;
  readonly peptideCounts: Int32Array<ArrayBuffer>;
  readonly filteredPeptides: Int32Array;
  /** With `replicateOf`: how many replicates have any peptide, and the sum of their numbers of peptides. */
  readonly pooled?: { readonly replicates: Int32Array; readonly peptides: Int32Array };
}
