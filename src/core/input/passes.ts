// Some things about a file are known only once it has been read: its scale, and whether its raw files' names are distinct.

import { groupBy, sumOf, unique } from '../../common/collections.ts';
import { type Problem, ProblemError } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { judgeScale } from '../guess/scale.ts';
import type { FileSummary } from '../model/measurements.ts';
import type { ReadChoices } from '../model/reading.ts';
import type { Setup, Tally } from './collector.ts';
import { combineSummaries } from './combine.ts';

/** One pass over a file, or over one range of it. */
export interface Pass {
  readonly summary: FileSummary;
  readonly tally: Tally;
}

export const firstSetup = (choices: ReadChoices): Setup => ({
  choices,
  scale: 'linear',
  zeroIsValue: false,
  namesByPath: false,
});

function namesakes(tallies: readonly Tally[]): Problem[] {
  const names = [
    ...groupBy(
      tallies.flatMap(({ paths }) => paths),
      ([name]) => name,
    ),
  ]
    .filter(([, own]) => unique(own.map(([, path]) => path)).length > 1)
    .map(([name]) => quoted(name));
  if (names.length === 0) return [];
  return [
    {
      message: `Several raw files are called ${listed(names, 3)}, so all go by their full names.`,
      remedy: 'Use those in a design sheet.',
    },
  ];
}

function floorNote(parts: readonly Pass[]): Problem[] {
  const count = sumOf(parts.map(({ tally }) => tally.floor.count));
  if (count === 0) return [];
  return [
    {
      message: `${plural(count, 'value')} of ${parts[0].tally.floor.value} or less ${count > 1 ? 'are' : 'is'} left out, because the search program reports such values where it found no signal.`,
      remedy: 'If the values were rescaled after the export, use the report as it was exported.',
    },
  ];
}

/** Reads a file as linear, or as `guess` has it, and once more if that pass shows another scale or raw files of one name. */
export async function readSettled<Part extends Pass>(
  choices: ReadChoices,
  read: (setup: Setup) => Promise<Part[]>,
  guess?: Setup,
): Promise<{ summary: FileSummary; parts: Part[] }> {
  // Under a wrong guess, good values may seem too large.
  const guessed =
    guess &&
    (await read(guess).catch((error: unknown) =>
      error instanceof ProblemError ? undefined : Promise.reject(error as Error),
    ));
  const first = (guessed && guess) ?? firstSetup(choices);
  let parts = guessed ?? (await read(first));
  let summary = combineSummaries(parts.map((part) => part.summary));
  const tallies = parts.map(({ tally }) => tally);
  const { scale, isCentred, zeroIsValue, warnings } = judgeScale(tallies, summary.rows, choices.scale);
  const clashes = namesakes(tallies);
  if (scale !== first.scale || zeroIsValue !== first.zeroIsValue || clashes.length > 0) {
    parts = await read({ choices, scale, zeroIsValue, namesByPath: clashes.length > 0 });
    summary = combineSummaries(parts.map((part) => part.summary));
  }
  const noted = [...warnings, ...clashes, ...floorNote(parts)].map((warning) => ({
    file: summary.name,
    ...warning,
  }));
  return { summary: { ...summary, isCentred, warnings: [...summary.warnings, ...noted] }, parts };
}

/** Whether a table of proteins repeats an identifier. Such rows are numbered in their order, which no range knows. */
export function needsOnePass({ level, kind, fates, rows, dropped }: FileSummary): boolean {
  return (
    level === 'protein' &&
    kind !== 'report' &&
    sumOf(Object.values(fates).map(({ length }) => length)) + (dropped.noProtein ?? 0) < rows
  );
}
