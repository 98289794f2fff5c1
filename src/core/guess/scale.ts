// Tells logarithms from intensities by their size and spread.

import { groupBy, sumOf } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import type { Scale } from '../model/reading.ts';

/** No instrument gives an intensity of 2 to this power, so a larger value is no logarithm. */
export const LARGEST_LOGARITHM = 64;

/**
 * Offsets into a raw file's counts. `large` is above LARGEST_LOGARITHM; those after `small` describe the small values.
 */
export const Count = { large: 0, zero: 1, small: 2, negative: 3, fractional: 4, sum: 5, squares: 6 } as const;
export const COUNTS_PER_RAW_FILE = Object.keys(Count).length;

export interface ValueTally {
  readonly byRawFile: readonly (readonly [name: string, counts: readonly number[]])[];
  /** Rows of a wide table whose values have a mean of 0 and a standard deviation of 1. */
  readonly standardisedRows: number;
  /** Rows of a wide table with several zeros, as where zero stands for a missing value. */
  readonly rowsWithZeros: number;
  /** Rows of a wide table that add up to 100. */
  readonly rowsOfShares: number;
  readonly statedScale?: Scale;
}

interface ScaleGuess {
  readonly scale: Scale;
  readonly isCentred: boolean;
  /** Among logarithms, a zero is a value only where values of either sign lie around it. */
  readonly zeroIsValue: boolean;
  readonly warnings: readonly Problem[];
}

const LEAST_VALUES = 6;
const SET_SCALE = 'If that is wrong, set the scale yourself.';

interface Stats {
  readonly count: number;
  readonly areSmall: boolean;
  readonly areWhole: boolean;
  readonly negativeShare: number;
  readonly mean: number;
  readonly deviation: number;
}

function statsOf(counts: readonly (readonly number[])[]): Stats {
  const total = (at: number): number => sumOf(counts.map((part) => part[at]));
  const small = total(Count.small);
  const mean = total(Count.sum) / small;
  return {
    count: small + total(Count.large),
    // One large value in a thousand is tolerated, so that it is reported with its line and does not change the scale.
    areSmall: small >= LEAST_VALUES && total(Count.large) <= small / 1000,
    areWhole: total(Count.fractional) === 0,
    negativeShare: total(Count.negative) / small,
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

function scaleWarning(stats: Stats, scale: Scale, detected: Scale, isChosen: boolean): Problem | false {
  if (isChosen) {
    return (
      scale === 'linear' &&
      detected !== 'linear' && {
        message: `The values are read as linear, as chosen, but look like ${detected} values. Taking their logarithm again would shrink every fold change.`,
        remedy: 'Check the scale.',
      }
    );
  }
  const around = `around ${stats.mean.toFixed(1)}`;
  if (scale !== 'linear') {
    const doubt = stats.mean < 15 || stats.deviation < 1 ? 'Their scale cannot be told for certain. ' : '';
    return {
      message: `The values lie ${around}, so they are taken to be on the ${scale} scale already.`,
      remedy: `${doubt}${SET_SCALE}`,
    };
  }
  return (
    stats.areSmall && {
      message: `The values are small (${around}), but are spread like ${stats.areWhole ? 'counts' : 'ratios or relative amounts'}, so they are taken to be linear.`,
      remedy: `${stats.areWhole ? 'The tests are made for intensities, and do not suit spectral counts. ' : ''}${SET_SCALE}`,
    }
  );
}

const isPlainlyLogarithmic = (stats: Stats): boolean =>
  stats.count >= 20 && detect(stats) !== 'linear' && stats.deviation < 0.3 * Math.abs(stats.mean);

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
  const detected = stated ?? (isMost('rowsOfShares') ? 'linear' : detect(stats));
  const scale = chosen ?? detected;
  const isCentred = scale !== 'linear' && stats.negativeShare > 0.15 && stats.negativeShare < 0.85;
  const zeros = sumOf(files.map((file) => file.zeros));
  // Centring on a row's median or on one sample leaves one true zero in the row. Zeros for missing values come several
  // to a row.
  const zeroIsValue = isCentred && tallies.every(({ rowsWithZeros }) => rowsWithZeros < 0.03 * rows);
  const logged = stats.areSmall ? [] : files.filter((file) => isPlainlyLogarithmic(file.stats));
  const warnings: (Problem | false)[] = [
    stated && !chosen
      ? {
          message: `The columns' names say that the values are on the ${stated} scale already.`,
          remedy: SET_SCALE,
        }
      : scaleWarning(stats, scale, detected, chosen !== null),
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
  return { scale, isCentred, zeroIsValue, warnings: warnings.filter((warning) => warning !== false) };
}
