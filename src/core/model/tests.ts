// What the statistical tests give for each row.

/** A value for each row; NaN where it was not tested. */
export interface TTests {
  readonly log2fc: Float64Array<ArrayBuffer>;
  /** Half the width of the 95% confidence interval. */
  readonly margin: Float64Array<ArrayBuffer>;
  readonly standardError: Float64Array<ArrayBuffer>;
  readonly t: Float64Array<ArrayBuffer>;
  /** The degrees of freedom of t. */
  readonly df: Float64Array<ArrayBuffer>;
  readonly p: Float64Array<ArrayBuffer>;
  readonly adjP: Float64Array<ArrayBuffer>;
  /** For sites: the fold changes of the rows that have too few values for a test. The kinases' scores use them. */
  readonly untestedLog2fc?: Float64Array<ArrayBuffer>;
}

export interface FTests {
  readonly f: Float64Array<ArrayBuffer>;
  readonly p: Float64Array<ArrayBuffer>;
  readonly adjP: Float64Array<ArrayBuffer>;
}

/** The cross-talk guard. Where many proteins change, unchanged ones shift a little too, and it allows for that. */
export interface Guard {
  /** The standard deviation of the shift, in log2 units. */
  readonly shift: number;
  readonly adjP: Float64Array<ArrayBuffer>;
}

/** The test of a protein's missing values, where one condition has too few values for limma. */
export interface Detection {
  /** 1 if it is higher in the numerator, or else −1. */
  readonly sign: number;
  readonly p: number;
  readonly adjP: number;
  /** `adjP` after the cross-talk guard; equal to `adjP` if the guard is off. */
  readonly guardedAdjP: number;
}

/** Set in an analysis of sites, whose variance prior is not learned from every row. */
export interface PriorChoice {
  /** By row: 1 if it informs the prior. */
  readonly rows: Uint8Array<ArrayBuffer>;
  /** False under plain limma's settings, where the prior is one variance for all. */
  readonly hasTrend: boolean;
}
