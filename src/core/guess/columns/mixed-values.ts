// Columns among the samples whose values are of another kind: z-scores beside intensities, or p-values beside ratios.

import { plural } from '../../../common/text.ts';
import type { Profile } from './profile.ts';
import type { SampleGuess } from './repeats.ts';

const isCentred = ({ sample }: Profile): boolean =>
  sample.filter((value) => value < 0).length > sample.filter(Boolean).length / 5;

/** Above this, logarithms are those of intensities, and no ratios or z-scores. */
const LEAST_LOG_INTENSITY = 10;

/** Doubts samples of which some lie around zero, as z-scores and ratios do, and others far above it. */
export function withDoubtOfCentred(guess: SampleGuess): SampleGuess {
  const isLow = ({ size }: Profile): boolean => size < LEAST_LOG_INTENSITY / 2;
  const centred = guess.samples.filter((profile) => isLow(profile) && isCentred(profile));
  const others = guess.samples.filter((profile) => !isLow(profile));
  const areHigh = others.filter(({ size }) => size > LEAST_LOG_INTENSITY).length > 1;
  if (!areHigh || centred.length === 0) return guess;
  const evidence = 'Some columns lie around zero, as ratios or z-scores do, and the others far above it.';
  return { samples: others, doubt: { evidence, others: [centred, guess.samples] } };
}

const LEAST_PROBABILITIES = 30;

function holdsProbabilities({ sample }: Profile): boolean {
  const values = sample.filter(Boolean);
  return values.length >= LEAST_PROBABILITIES && values.every((value) => value > 0 && value <= 1);
}

/** Doubts columns that keep between 0 and 1, where the others lie on both sides of zero. */
export function withDoubtOfProbabilities(guess: SampleGuess): SampleGuess {
  const others = guess.samples.filter((profile) => !holdsProbabilities(profile));
  const count = guess.samples.length - others.length;
  if (count === 0 || others.filter(isCentred).length < 2) return guess;
  const evidence = `${plural(count, 'column keeps', 'columns keep')} between 0 and 1, as p-values do, and the others do not.`;
  return { samples: others, doubt: { evidence, others: [guess.samples] } };
}
