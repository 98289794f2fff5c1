// Which rows of an SDRF file are one biological sample. Replicate numbers and source names both claim to say so,
// and real files fill one or the other carelessly: 1 in every replicate cell, or a new source name on every row.

import { compoundKey, groupBy, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { naturalOrder, plural, quoted } from '../../../common/text.ts';
import { varies } from '../../guess/names/parts.ts';
import { type Entry, sampleOf } from './entry.ts';

const COLUMN = 'characteristics[biological replicate]';

const sourceKey = ({ condition, source }: Entry): string => compoundKey(condition, source);

/** The groups that hold more than one value of `field`. */
function disagreeing(rows: readonly Entry[], keyOf: (row: Entry) => string, field: keyof Entry): Entry[][] {
  return [...groupBy(rows, keyOf).values()].filter((group) => varies(group.map((row) => row[field])));
}

/** The group's first row, and the first that differs from it in `field`. */
function twoRows(group: readonly Entry[], field: keyof Entry): [Entry, Entry] {
  return [group[0], group.find((entry) => entry[field] !== group[0][field]) ?? group[0]];
}

/** Whether many source names lack the first injection or fraction, as they do if they name rows and not samples. */
function sourcesNameRows(entries: readonly Entry[]): boolean {
  const sources = [...groupBy(entries, sourceKey).values()];
  const fields = entries[0].label ? (['fraction'] as const) : (['techrep', 'fraction'] as const);
  return fields.some((field) => {
    const [first] = unique(entries.map((entry) => entry[field]))
      .filter(Boolean)
      .sort(naturalOrder);
    const lacking = sources.filter((rows) =>
      rows.every((entry) => entry[field] !== '' && entry[field] !== first),
    );
    return lacking.length * 3 > sources.length;
  });
}

function bySourceName(entries: readonly Entry[]): { entries: Entry[]; warnings: Problem[] } {
  const count = groupBy(entries, sourceKey).size;
  if (sourcesNameRows(entries)) {
    fail({
      column: COLUMN,
      message:
        'Neither the biological replicate numbers nor the source names say which rows are one sample: the numbers repeat or are missing, and injections or fractions have source names of their own.',
      remedy: 'Give each biological sample of a condition its own number.',
    });
  }
  const warning = {
    column: COLUMN,
    message: `The replicate numbers do not tell the samples apart, so each source name counts as a biological sample: ${plural(count, 'sample')} in all.`,
    remedy: 'If some are repeats of one sample, give those one source name.',
  };
  return { entries: entries.map((entry) => ({ ...entry, biorep: entry.source })), warnings: [warning] };
}

function byNumber(entries: readonly Entry[]): { entries: Entry[]; warnings: Problem[] } {
  const split = disagreeing(entries, sourceKey, 'biorep');
  const warnings = split.slice(0, 1).map((group) => {
    const [a, b] = twoRows(group, 'biorep');
    return {
      line: b.line,
      column: COLUMN,
      message: `${quoted(a.source)} is biological replicate ${a.biorep} on line ${a.line} and ${b.biorep} on line ${b.line}. The numbers decide: ${plural(groupBy(entries, sampleOf).size, 'sample')} in all.`,
      remedy: 'If these rows are one sample, give them one number.',
    };
  });
  // With no individual named, a source that is sampled in several conditions is the subject.
  const isSourceSubject =
    entries.every(({ subject }) => subject === '') &&
    split.length === 0 &&
    disagreeing(entries, sampleOf, 'source').length === 0 &&
    disagreeing(entries, ({ source }) => source, 'condition').length > 0;
  return {
    entries: entries.map((entry) => (isSourceSubject ? { ...entry, subject: entry.source } : entry)),
    warnings,
  };
}

export function groupRowsIntoSamples(given: readonly Entry[]): { entries: Entry[]; warnings: Problem[] } {
  const known = new Map(given.flatMap((entry) => (entry.biorep ? [[sourceKey(entry), entry.biorep]] : [])));
  const entries = given.map((entry) => ({
    ...entry,
    biorep: entry.biorep || (known.get(sourceKey(entry)) ?? ''),
  }));
  const numbered = entries.filter(({ biorep }) => biorep !== '');
  const runOf = (entry: Entry): string => compoundKey(sampleOf(entry), entry.techrep, entry.fraction);
  const clashes = disagreeing(numbered, runOf, 'source');
  // If the numbers clash or are missing in most rows, the file goes by source names. In a few rows, it is an error.
  if ((clashes.flat().length + entries.length - numbered.length) * 2 > entries.length)
    return bySourceName(entries);
  if (clashes.length === 0) return byNumber(entries);
  const [a, b] = twoRows(clashes[0], 'source');
  fail({
    line: b.line,
    message: `Line ${a.line} (${quoted(a.source)}, ${a.rawFile}) and line ${b.line} (${quoted(b.source)}, ${b.rawFile}) have the same factor value, biological replicate, technical replicate and fraction.`,
    remedy: 'Correct one of the two, so that each row is a measurement of its own.',
  });
}
