// What a file's own layout states about a table that is otherwise read as a plain one.

import type { QuantityInfo, StatedDesign } from '../../../model/measurements.ts';
import type { Scale } from '../../../model/reading.ts';
import type { SampleColumn } from '../../wide-table.ts';

/** Without a name, the sample is named after its column. */
export type MarkedSample = Omit<SampleColumn, 'name'> & Partial<Pick<SampleColumn, 'name'>>;

/**
 * Columns are counted from 0, and ABSENT states that there is no such column. What is not stated is guessed, and the
 * user's choices override both.
 */
export interface TableMarks {
  readonly id?: number;
  readonly gene?: number;
  readonly description?: number;
  readonly peptide?: number;
  readonly peptideCount?: number;
  /** An empty list states nothing. */
  readonly samples?: readonly MarkedSample[];
  /** Set if the samples are the first answer to a question, and not stated by the file. */
  readonly isUnconfirmed?: boolean;
  /** What the stated samples' columns hold. */
  readonly quantity?: Omit<QuantityInfo, 'hasRaw'>;
  readonly scale?: Scale;
  /** Is given the samples that are read, which may be the user's choice. */
  design?(samples: readonly SampleColumn[]): StatedDesign | undefined;
}
