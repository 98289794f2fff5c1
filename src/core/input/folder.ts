// Finds the files to read in a search program's output folder.

import { attempt } from '../../common/problems.ts';
import { LEVELS } from '../model/measurements.ts';
import { DEFAULT_CHOICES } from '../model/reading.ts';
import { FORMATS, type Recognised } from './known-formats.ts';
import { openSearchResult } from './recognise.ts';
import type { ByteSource } from './table/source.ts';
import { TEXT_NAME, WORKBOOK_NAME } from './wrong-picks.ts';

/** How many files of a folder are examined. Only the start of each is read. */
const MOST_OPENED = 200;

const hasUsualName = ({ name }: ByteSource): boolean =>
  FORMATS.some(({ format }) => format.files.some((pattern) => pattern.test(name)));

interface Candidate<Source> extends Recognised {
  readonly source: Source;
  /** Sort keys, lowest first: a known program before a plain table, then by level, format and file name. */
  readonly rank: readonly number[];
}

async function examine<Source extends ByteSource>(source: Source): Promise<Candidate<Source> | undefined> {
  const { table, program, format } = await openSearchResult(source, DEFAULT_CHOICES);
  // Making the recipe also rejects a file that has the format's header but lacks a needed column.
  const { level = format.level, quantities } = format.recipe({
    ...table,
    fileName: source.name,
    choices: DEFAULT_CHOICES,
    surveyed: [],
    namesByPath: false,
  });
  if (quantities.length === 0 && format.kind !== 'proteinGroups') return undefined;
  const byName = format.files.findIndex((pattern) => pattern.test(source.name));
  const formatRank = FORMATS.findIndex((known) => known.format === format);
  const nameRank = byName < 0 ? format.files.length : byName;
  const rank = [Number(program === 'Table'), LEVELS.indexOf(level), formatRank, nameRank];
  return { source, program, format, rank };
}

const byRank = (a: Candidate<unknown>, b: Candidate<unknown>): number =>
  a.rank.map((value, at) => value - b.rank[at]).find(Boolean) ?? 0;

/** The most detailed usable files, whatever their names, and for MaxQuant also proteinGroups.txt. */
export async function pickFromFolder<Source extends ByteSource>(
  sources: readonly Source[],
): Promise<Source[]> {
  const candidates: Candidate<Source>[] = [];
  for (const kind of [TEXT_NAME, WORKBOOK_NAME]) {
    // Workbooks are slow to open, so they are tried only if no text file fits.
    if (candidates.length > 0) break;
    const named = sources.filter(({ name }) => kind.test(name));
    const ordered = [...named.filter(hasUsualName), ...named.filter((source) => !hasUsualName(source))];
    for (const source of ordered.slice(0, MOST_OPENED)) {
      const outcome = await attempt('Looking', () => examine(source));
      if (outcome.ok && outcome.value) candidates.push(outcome.value);
    }
  }
  const best = candidates.toSorted(byRank).at(0);
  if (!best) return [];
  const companions =
    best.program === 'MQ' && best.format.kind !== 'proteinGroups'
      ? candidates.filter(({ format, rank }) => format.kind === 'proteinGroups' && rank.at(-1) === 0)
      : [];
  const tied = candidates.filter((candidate) => byRank(candidate, best) === 0);
  return [...tied, ...companions].map(({ source }) => source);
}
