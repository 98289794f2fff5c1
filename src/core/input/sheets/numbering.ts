// Turns a sheet's replicates and fractions into numbers. Nothing here depends on the order of the sheet's lines.

import { compoundKey, groupBy, largest, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { listed, naturalOrder, quoted } from '../../../common/text.ts';
import { parseOrdinal } from '../../design/edits/rows.ts';
import { type Entry, sampleOf } from './entry.ts';

type NumberedField = 'biorep' | 'techrep' | 'fraction';

const ordinalOf = (text: string): number | undefined => parseOrdinal(text.normalize('NFKC'));

/** `01` and `1.0` are 1. */
export const plainNumber = (text: string): string => String(ordinalOf(text) ?? text);

/** Numbers stay as they are. Names get the numbers after them, in alphabetical order within each scope. Empty gives 0. */
function numberColumn(
  entries: readonly Entry[],
  field: NumberedField,
  scopeOf: (entry: Entry) => string,
): number[] {
  const scopes = new Map(
    [...groupBy(entries, scopeOf)].map(([scope, rows]) => {
      const texts = unique(rows.map((entry) => entry[field])).filter(Boolean);
      const highest = largest(texts.map((text) => ordinalOf(text) ?? 0));
      const names = texts.filter((text) => !ordinalOf(text)).sort(naturalOrder);
      return [scope, new Map(names.map((name, at) => [name, highest + at + 1]))];
    }),
  );
  return entries.map(
    (entry) => ordinalOf(entry[field]) ?? scopes.get(scopeOf(entry))?.get(entry[field]) ?? 0,
  );
}

/**
 * Numbers the biological replicates. A named replicate is also the subject, unless the sheet has a column of subjects.
 */
export function numberSamples(entries: readonly Entry[]): {
  bioreps: number[];
  subjects: string[];
  warnings: Problem[];
} {
  const samples = entries.map((entry) => (entry.role ? { ...entry, biorep: '', subject: '' } : entry));
  const named = samples.filter(({ biorep }) => biorep !== '' && !ordinalOf(biorep));
  const recurs = [...groupBy(named, ({ biorep }) => biorep).values()].some((group) =>
    group.some(({ condition }) => condition !== group[0].condition),
  );
  const statesSubjects = samples.some(({ subject }) => subject !== '');
  const areNamesStray =
    named.length > 0 && named.length * 2 < samples.filter(({ biorep }) => biorep !== '').length;
  return {
    bioreps: numberColumn(samples, 'biorep', ({ condition }) =>
      recurs || areNamesStray ? '' : condition,
    ).map((number) => number || 1),
    subjects: samples.map(({ subject, biorep }) =>
      statesSubjects || named.length === 0 || areNamesStray ? subject : biorep,
    ),
    warnings: named.slice(0, areNamesStray ? 1 : 0).map(({ line, biorep }) => ({
      line,
      message: `${quoted(biorep)} is a name among replicate numbers, and counts as a biological replicate of its own.`,
      remedy: 'Check that it is not a slip.',
    })),
  };
}

/** Each call gives how often its key has now been seen, from 1. */
function counter(): (...key: (string | number)[]) => number {
  const counts = new Map<string, number>();
  return (...parts) => {
    const key = compoundKey(...parts);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return counts.get(key) ?? 1;
  };
}

/** Numbers technical replicates so that each channel, mixture and injection of a sample is a separate one. */
function spreadInjections(
  entries: readonly Entry[],
  injections: readonly number[],
): { techreps: number[]; warnings: Problem[] } {
  const next = counter();
  const places = entries.map((entry, at) =>
    [entry.mixture, injections[at], next(entry.rawFile, sampleOf(entry))].join(' '),
  );
  const techreps = [...injections];
  const repeated: Entry[] = [];
  for (const rows of groupBy(entries.keys(), (at) => sampleOf(entries[at])).values()) {
    const distinct = unique(rows.map((at) => places[at])).sort(naturalOrder);
    if (entries[rows[0]].role || distinct.length === unique(rows.map((at) => injections[at])).length)
      continue;
    for (const at of rows) techreps[at] = distinct.indexOf(places[at]) + 1;
    repeated.push(entries[rows[0]]);
  }
  const names = repeated.map(({ condition, biorep }) => `${quoted(biorep)} of ${quoted(condition)}`);
  const warnings = repeated.slice(0, 1).map(({ line }) => ({
    line,
    message: `The biological ${names.length > 1 ? 'replicates' : 'replicate'} ${listed(names, 3)} ${names.length > 1 ? 'are each' : 'is'} in several channels or mixtures, which count as technical replicates of one sample.`,
    remedy: 'If they are different samples, give each its own BioReplicate.',
  }));
  return { techreps, warnings };
}

/** `entries` are in the order of the data's raw files and labels, and have their mixtures. */
export function numberRuns(
  entries: readonly Entry[],
  numbersInjections = false,
): { techreps: number[]; fractions: number[]; warnings: Problem[] } {
  const tubeOf = (entry: Entry): string => (entry.label ? entry.mixture : sampleOf(entry));
  const givenFractions = numberColumn(entries, 'fraction', tubeOf);
  const next = counter();
  const given = numberColumn(entries, 'techrep', numbersInjections ? tubeOf : sampleOf).map(
    (number, at) => number || next('techrep', sampleOf(entries[at]), givenFractions[at]),
  );
  const { techreps, warnings } =
    numbersInjections && entries[0].label
      ? spreadInjections(entries, given)
      : { techreps: given, warnings: [] };
  const fractions = entries.map(() => 0);
  for (const rows of groupBy(entries.keys(), (at) => entries[at].rawFile).values()) {
    const stated = rows.filter((at) => givenFractions[at] > 0);
    const other = stated.find((at) => givenFractions[at] !== givenFractions[stated[0]]);
    if (other !== undefined) {
      const { rawFile, fraction, line } = entries[stated[0]];
      fail({
        line: entries[other].line,
        column: 'fraction',
        message: `${quoted(rawFile)} is fraction ${fraction} on line ${line}.`,
        remedy: 'Give all labels of a raw file the same fraction.',
      });
    }
    const counted = rows.filter((at) => !entries[at].role && stated.length === 0);
    const fraction = largest(
      counted.map((at) => next('fraction', sampleOf(entries[at]), techreps[at])),
      givenFractions[stated[0]] ?? 1,
    );
    for (const at of rows) fractions[at] = fraction;
  }
  return { techreps, fractions, warnings };
}
