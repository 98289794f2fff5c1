// Tells logarithms from intensities by their size and spread.

import { groupBy, sumOf, unique } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import type { Guess } from '../model/guess.ts';
import { type ReadingQuestion, SCALES, type Scale } from '../model/reading.ts';

/** No instrument gives an intensity of 2 to this power, so a larger value is no logarithm. */
export const LARGEST_LOGARITHM = 64;

/** Even in a pull-down, the typical protein's ratio is below this. */
export const LARGEST_TYPICAL_RATIO = 16;

/**
 * Offsets into a raw file's counts. `large` is above LARGEST_LOGARITHM; those after `small` describe the small values.
 */
export const Count = {
  large: 0,
  zero: 1,
  small: 2,
  negative: 3,
  fractional: 4,
  sum: 5,
  squares: 6,
  negativeSquares: 7,
} as const;
export const COUNTS_PER_RAW_FILE = Object.keys(Count).length;

export interface ValueTally {
  readonly byRawFile: readonly (readonly [name: string, counts: readonly number[]])[];
  /** Rows of a wide table whose values have a mean of 0 and a standard deviation of 1. */
  readonly standardisedRows: number;
  /** Rows of a wide table with several zeros, as where zero stands for a missing value. */
  readonly rowsWithZeros: number;
  /** Rows of a wide table that add up to 100. */
  readonly rowsOfShares: number;
  /** Over the rows of small positive values: the sums that regress a row's noise on its level. */
  readonly noise: readonly number[];
  readonly statedScale?: Scale;
}

/** Offsets into those sums. `x` is the logarithm of a row's median, and `y` that of its neighbouring samples' difference. */
export const Noise = { rows: 0, x: 1, y: 2, xx: 3, xy: 4, yy: 5 } as const;

interface ScaleGuess {
  readonly scale: Scale;
  readonly isCentred: boolean;
  readonly mayBeRatios: boolean;
  /** Among logarithms, a zero is a value only where values of either sign lie around it. */
  readonly zeroIsValue: boolean;
  readonly warnings: readonly Problem[];
  readonly question?: ReadingQuestion;
}

const LEAST_VALUES = 6;
const SET_SCALE = 'If that is wrong, set the scale yourself.';

interface Stats {
  readonly count: number;
  readonly areSmall: boolean;
  readonly areWhole: boolean;
  readonly areCounts: boolean;
  readonly smallShare: number;
  readonly negativeShare: number;
  /** The root mean square of the negative values, over that of the positive ones. */
  readonly negativeReach: number;
  readonly mean: number;
  readonly deviation: number;
}

function statsOf(counts: readonly (readonly number[])[]): Stats {
  const total = (at: number): number => sumOf(counts.map((part) => part[at]));
  const small = total(Count.small);
  const mean = total(Count.sum) / small;
  const [negatives, negativeSquares] = [total(Count.negative), total(Count.negativeSquares)];
  return {
    count: small + total(Count.large),
    // One large value in a thousand is tolerated, so that it is reported with its line and does not change the scale.
    areSmall: small >= LEAST_VALUES && total(Count.large) <= small / 1000,
    areWhole: total(Count.fractional) === 0,
    // Shared spectra are sometimes divided between proteins, so not all counts are whole.
    areCounts: small >= LEAST_VALUES && small > total(Count.large) && total(Count.fractional) < small / 3,
    smallShare: small / (small + total(Count.large)),
    negativeShare: negatives / small,
    negativeReach: Math.sqrt(
      negativeSquares / negatives / ((total(Count.squares) - negativeSquares) / (small - negatives)),
    ),
    mean,
    deviation: Math.sqrt(Math.max(0, total(Count.squares) / small - mean ** 2)),
  };
}

/**
 * Linear intensities, counts and ratios are skewed, with a standard deviation about as large as their mean. On the log2
 * scale, intensities have a deviation of 2 to 3 around a mean of 10 to 30; on log10, about 1 around 3 to 10.
 */
function detect({ areSmall, areWhole, negativeShare, mean, deviation }: Stats): Scale {
  if (!areSmall || areWhole) return 'linear';
  if (negativeShare > 0.01) return 'log2';
  if (mean < 2.5 || deviation > 0.6 * mean) return 'linear';
  return mean < 11 && deviation < 1.4 ? 'log10' : 'log2';
}

const LEAST_ROWS_FOR_NOISE = 30;
/** A typical difference between replicates of this much would be 1.6-fold on the log10 scale, which is too noisy. */
const LARGEST_LOG10_NOISE = 0.15;

/** How the differences between neighbouring samples grow with a row's level: by the power 1 if linear, and 0 if logarithmic. */
function noiseTrend(
  tallies: readonly ValueTally[],
): { least: number; most: number; typical: number } | undefined {
  const [rows, x, y, xx, xy, yy] = Object.values(Noise).map((at) =>
    sumOf(tallies.map(({ noise }) => noise[at])),
  );
  const [spread, product] = [xx - (x * x) / rows, xy - (x * y) / rows];
  if (rows < LEAST_ROWS_FOR_NOISE || !(spread > 0)) return undefined;
  const slope = product / spread;
  const error = Math.sqrt(Math.max(0, yy - (y * y) / rows - slope * product) / (rows - 2) / spread);
  return { least: slope - 3 * error, most: slope + 3 * error, typical: Math.exp(y / rows) };
}

/** Above this mean, logarithms can only be log2. Below it, log2 and log10 are both common. */
const LEAST_SURE_LOG2 = 11;
/** Log2 intensities deviate by less than this share of their mean. */
const NARROW = 0.25;

/** Logarithms reach about as far below zero as above. A signal less its background dips below only by its noise. */
const LEAST_NEGATIVE_REACH = 0.2;

/** Checks what the values' size and spread suggest against how their noise grows. */
function judge(stats: Stats, tallies: readonly ValueTally[]): Guess<Scale> {
  const { areSmall, areWhole, negativeShare, mean, deviation } = stats;
  const [value, trend] = [detect(stats), noiseTrend(tallies)];
  const around = `The values lie around ${mean.toFixed(1)}`;
  if (areSmall && negativeShare > 0.01 && stats.negativeReach < LEAST_NEGATIVE_REACH && deviation > mean)
    return {
      value: 'linear',
      evidence: `${around}. Some are negative, but only just, as when a background was subtracted from amounts.`,
      isSure: false,
    };
  if (!areSmall || areWhole || negativeShare > 0.01) return { value, evidence: `${around}.`, isSure: true };
  if (value === 'linear') {
    const isSure = !(mean > 2.5 && trend && trend.most < 0.5);
    return {
      value,
      evidence: `${around} and are spread like amounts, but their noise does not grow with them.`,
      isSure,
    };
  }
  if (deviation > NARROW * mean && trend && trend.least > 0.5)
    return {
      value: 'linear',
      evidence: `${around}, as logarithms might, but their noise grows with them, as that of amounts does.`,
      isSure: false,
    };
  return {
    value: trend && trend.typical > LARGEST_LOG10_NOISE ? 'log2' : value,
    evidence: `${around}, which fits more than one scale. The wrong one would change every fold change.`,
    isSure: mean >= LEAST_SURE_LOG2 && deviation <= NARROW * mean,
  };
}

export const SCALE_NAMES: Record<Scale, string> = { linear: 'Linear', log2: 'Log2', log10: 'Log10' };

const scaleQuestion = ({ value, evidence }: Guess<Scale>): ReadingQuestion => ({
  question: 'On which scale are the values?',
  evidence: `${evidence} The ${value} scale is the likeliest.`,
  flag: '--scale',
  answers: unique([value, ...SCALES]).map((scale) => ({ text: SCALE_NAMES[scale], choices: { scale } })),
});

function scaleWarning(
  stats: Stats,
  scale: Scale,
  detected: Guess<Scale>,
  isChosen: boolean,
): Problem | false {
  if (!detected.isSure) return false;
  if (isChosen) {
    return (
      scale === 'linear' &&
      detected.value !== 'linear' && {
        message: `The values are read as linear, as chosen, but look like ${detected.value} values. Taking their logarithm again would shrink every fold change.`,
        remedy: 'Check the scale.',
      }
    );
  }
  const around = `around ${stats.mean.toFixed(1)}`;
  if (scale !== 'linear')
    return {
      message: `The values lie ${around}, so they are taken to be on the ${scale} scale already.`,
      remedy: SET_SCALE,
    };
  return (
    stats.areSmall &&
    !stats.areCounts && {
      message: `The values are small (${around}), but are spread like ratios or relative amounts, so they are taken to be linear.`,
      remedy: SET_SCALE,
    }
  );
}

const isPlainlyLogarithmic = (stats: Stats): boolean =>
  stats.count >= 20 && detect(stats) !== 'linear' && stats.deviation < 0.3 * Math.abs(stats.mean);

const MOSTLY_SMALL = 0.9;
const FEW_LARGE_VALUES: Guess<Scale> = {
  value: 'linear',
  evidence:
    'Most values look like logarithms, but a few are too large for that. If they are logarithms, first remove the rows or columns that hold something else.',
  isSure: false,
};

export function guessScale(tallies: readonly ValueTally[], rows: number, chosen: Scale | null): ScaleGuess {
  const counted = tallies.flatMap(({ byRawFile }) => byRawFile);
  const files = [...groupBy(counted, ([name]) => name)].map(([name, parts]) => {
    const counts = parts.map(([, part]) => part);
    return { name, counts, stats: statsOf(counts), zeros: sumOf(counts.map((part) => part[Count.zero])) };
  });
  const stats = statsOf(files.flatMap(({ counts }) => counts));
  const isMost = (kind: 'rowsOfShares' | 'standardisedRows'): boolean =>
    sumOf(tallies.map((tally) => tally[kind])) > rows / 2;
  const stated = stats.areSmall ? tallies[0].statedScale : undefined;
  const known = stated ?? (isMost('rowsOfShares') ? 'linear' : undefined);
  const logged = stats.areSmall ? [] : files.filter((file) => isPlainlyLogarithmic(file.stats));
  const detected = known
    ? { value: known, evidence: '', isSure: true }
    : stats.smallShare > MOSTLY_SMALL && logged.length > 0
      ? FEW_LARGE_VALUES
      : judge(stats, tallies);
  const scale = chosen ?? detected.value;
  const isCentred = scale !== 'linear' && stats.negativeShare > 0.15 && stats.negativeShare < 0.85;
  const zeros = sumOf(files.map((file) => file.zeros));
  // Centring on a row's median or on one sample leaves one true zero in the row. Zeros for missing values come several
  // to a row.
  const zeroIsValue = isCentred && tallies.every(({ rowsWithZeros }) => rowsWithZeros < 0.03 * rows);
  const warnings: (Problem | false)[] = [
    stated && !chosen
      ? {
          message: `The file says that the values are on the ${stated} scale already.`,
          remedy: SET_SCALE,
        }
      : scaleWarning(stats, scale, detected, chosen !== null),
    scale === 'linear' &&
      stats.areCounts && {
        message: 'The values are mostly small whole numbers, like spectral counts.',
        remedy:
          'The tests are made for intensities, and do not suit counts. Use intensities if the search gives any.',
      },
    isCentred && {
      message: 'The values are centred on zero, so they no longer say how abundant a protein is.',
      remedy:
        'The tests hold, and so do fold changes if the scale is right. Imputation does not, and the intensity axis of the figures means little.',
    },
    isMost('standardisedRows') && {
      message:
        "Each row has a mean of 0 and a standard deviation of 1 (z-scores). The “fold changes” will be in units of each protein's deviation, and the p-values will be distorted.",
      remedy: 'Use the table from before that step.',
    },
    scale !== 'linear' &&
      !zeroIsValue &&
      zeros > 0 && {
        message: `${plural(zeros, 'value')} of exactly 0 ${zeros > 1 ? 'are' : 'is'} taken to be missing.`,
        remedy: 'If they are measurements, change them to 0.0001.',
      },
    logged.length > 0 && {
      message: `The values of ${listed(logged.map(({ name }) => quoted(name)))} look like logarithms, but the others like intensities.`,
      remedy: 'All samples need one scale. Check that these columns are samples.',
    },
  ];
  const question = chosen || detected.isSure ? undefined : scaleQuestion(detected);
  const mayBeRatios =
    scale === 'linear'
      ? !stats.areCounts && stats.smallShare > 0.95 && stats.mean > 0.5 && stats.mean < LARGEST_TYPICAL_RATIO
      : Math.abs(stats.mean) < Math.log2(LARGEST_TYPICAL_RATIO);
  return {
    scale,
    isCentred,
    mayBeRatios,
    zeroIsValue,
    question,
    warnings: warnings.filter((warning) => warning !== false),
  };
}
