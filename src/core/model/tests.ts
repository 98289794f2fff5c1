// What the statistical tests give for each row.

/** A value for each row; NaN where it was not tested. */
export interface TTests {
  readonly log2fc: Float64Array<ArrayBuffer>;
  /** Half the width of the 95% confidence interval. */
  readonly margin: Float64Array<ArrayBuffer>;
  readonly standardError: Float64Array<ArrayBuffer>;
  readonly t: Float64Array<ArrayBuffer>;
  readonly p: Float64Array<ArrayBuffer>;
  readonly adjP: Float64Array<ArrayBuffer>;
}

export interface FTests {
  readonly f: Float64Array<ArrayBuffer>;
  readonly p: Float64Array<ArrayBuffer>;
  readonly adjP: Float64Array<ArrayBuffer>;
}

export interface Guard {
  /** The standard deviation of the shift, in log2 units. */
  readonly shift: number;
  readonly adjP: Float64Array<ArrayBuffer>;
}

/** The detection test of a protein that limma's could not take. */
export interface Detection {
  /** 1 if it is higher in the numerator, or else −1. */
  readonly sign: number;
  readonly p: number;
  readonly adjP: number;
  /** The same once the cross-talk guard has had its say; equal to `adjP` without it. */
  readonly guardedAdjP: number;
}
