// Some things about a file are known only once it has been read: its scale, and whether its raw files' names are distinct.

import { groupBy, sumOf, unique } from '../../common/collections.ts';
import { type Problem, ProblemError } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { guessScale } from '../guess/scale.ts';
import type { FileSummary } from '../model/measurements.ts';
import type { ReadChoices } from '../model/reading.ts';
import type { PassSetup, Tally } from './collector.ts';
import { combineSummaries } from './combine.ts';

/** One pass over a file, or over one range of it. */
export interface Pass {
  readonly summary: FileSummary;
  readonly tally: Tally;
}

export const firstSetup = (choices: ReadChoices): PassSetup => ({
  choices,
  scale: 'linear',
  zeroIsValue: false,
  namesByPath: false,
});

/** A warning if different raw files have the same name. */
function nameClashes(tallies: readonly Tally[]): Problem[] {
  const paths = tallies.flatMap((tally) => tally.paths);
  const names = [...groupBy(paths, ([name]) => name)]
    .filter(([, files]) => unique(files.map(([, path]) => path)).length > 1)
    .map(([name]) => quoted(name));
  if (names.length === 0) return [];
  return [
    {
      message: `Several raw files are called ${listed(names, 3)}, so all go by their full names.`,
      remedy: 'Use those in a design sheet.',
    },
  ];
}

function floorWarning(parts: readonly Pass[]): Problem[] {
  const count = sumOf(parts.map(({ tally }) => tally.floor.count));
  if (count === 0) return [];
  return [
    {
      message: `${plural(count, 'value')} of ${parts[0].tally.floor.value} or less ${count > 1 ? 'are' : 'is'} left out, because the search program reports such values where it found no signal.`,
      remedy: 'If the values were rescaled after the export, use the report as it was exported.',
    },
  ];
}

/**
 * Reads a file on the linear scale, or with the setup `guess`. Reads it again if that pass shows another scale, or
 * different raw files of the same name.
 */
export async function readInPasses<Part extends Pass>(
  choices: ReadChoices,
  read: (setup: PassSetup) => Promise<Part[]>,
  guess?: PassSetup,
): Promise<{ summary: FileSummary; parts: Part[] }> {
  // On a wrongly guessed log scale, valid intensities overflow. That pass is then dropped for a linear one.
  const guessed =
    guess &&
    (await read(guess).catch((error: unknown) =>
      error instanceof ProblemError ? undefined : Promise.reject(error as Error),
    ));
  const first = (guessed && guess) ?? firstSetup(choices);
  let parts = guessed ?? (await read(first));
  let summary = combineSummaries(parts.map((part) => part.summary));
  const tallies = parts.map(({ tally }) => tally);
  const { scale, isCentred, mayBeRatios, zeroIsValue, warnings, question } = guessScale(
    tallies,
    summary.rows,
    choices.scale,
  );
  const clashes = nameClashes(tallies);
  if (scale !== first.scale || zeroIsValue !== first.zeroIsValue || clashes.length > 0) {
    parts = await read({ choices, scale, zeroIsValue, namesByPath: clashes.length > 0 });
    summary = combineSummaries(parts.map((part) => part.summary));
  }
  const noted = [...warnings, ...clashes, ...floorWarning(parts)].map((warning) => ({
    file: summary.name,
    ...warning,
  }));
  const asked = question && { questions: [...(summary.questions ?? []), question] };
  return {
    summary: {
      ...summary,
      ...asked,
      ...(mayBeRatios && summary.hidesLabelling && { mayBeRatios }),
      isCentred,
      warnings: [...summary.warnings, ...noted],
    },
    parts,
  };
}

/**
 * Whether a table of proteins repeats an identifier. Repeats are numbered in file order, so it cannot be read in
 * ranges.
 */
export function needsOnePass({ level, kind, fates, rows, dropped }: FileSummary): boolean {
  return (
    level === 'protein' &&
    kind !== 'report' &&
    sumOf(Object.values(fates).map(({ length }) => length)) + (dropped.noProtein ?? 0) < rows
  );
}
