// Finds a sheet's raw files and labels in the data, and checks its cells.

import { compoundKey, groupBy, largest, unique } from '../../../common/collections.ts';
import { type Problem, fail, failIfAny } from '../../../common/problems.ts';
import { listed, plural, quoted } from '../../../common/text.ts';
import { parseOrdinal } from '../../design/edits/rows.ts';
import { type Experiment, FIELD_NAMES } from '../../design/layout.ts';
import { labelMatcher, rawFileMatcher } from '../../design/matching.ts';
import type { RawFileInfo } from '../../model/measurements.ts';
import { columnKey } from '../table/header.ts';
import { type Entry, isEmpty } from './entry.ts';

const MOST_LISTED = 20;
const MOST_PROBLEMS = 20;
const allOf = (names: readonly string[]): string => listed(names.map(quoted), MOST_LISTED);

/** Sheets made in R name a sample by its whole column, with full stops for whatever R does not allow in a name. */
const asInR = (name: string): string =>
  name
    .replace(/^((LFQ|iBAQ)[ ._])?intensity[ ._]/i, '')
    .replace(/[^\p{L}\p{N}_]/gu, '.')
    .replace(/^X(?=\d)/, '');

/** A line stands for its raw file or, failing that, for all the raw files of the experiment that it names. */
function entryMatcher({
  rawFiles,
}: Experiment): <Named extends Pick<Entry, 'rawFile' | 'alias' | 'techrep'>>(entry: Named) => Named[] {
  const match = rawFileMatcher(rawFiles.map(({ name }) => name));
  const [byName, byExperiment] = (['name', 'experiment'] as const).map((field) =>
    groupBy(
      rawFiles.filter((file) => columnKey(file[field]) !== ''),
      (file) => asInR(file[field]),
    ),
  );
  const filesOf = (name: string): readonly RawFileInfo[] | undefined => {
    const named = byName.get(asInR(name));
    const files = named?.length === 1 ? named : byExperiment.get(asInR(name));
    return files?.every(({ experiment }) => experiment === files[0].experiment) ? files : undefined;
  };
  return (entry) => {
    const rawFile = match(entry.rawFile) ?? match(entry.alias);
    if (rawFile !== undefined) return [{ ...entry, rawFile }];
    const files = filesOf(entry.rawFile) ?? [];
    // The search program adds an experiment's raw files up, as fractions are.
    return files.map(({ name }) =>
      files.length > 1
        ? { ...entry, rawFile: name, techrep: entry.techrep || '1', fraction: '' }
        : { ...entry, rawFile: name },
    );
  };
}

/** Gives the test of whether a text names a raw file or an experiment of the data. */
export function namesInData(experiment: Experiment): (text: string) => boolean {
  const match = entryMatcher(experiment);
  return (rawFile) => match({ rawFile, alias: '', techrep: '' }).length > 0;
}

export function matchRawFiles(
  entries: readonly Entry[],
  experiment: Experiment,
): { entries: Entry[]; warnings: Problem[] } {
  const found = entries.map(entryMatcher(experiment));
  const matched = found.flat();
  const unknown = entries.filter((_, at) => found[at].length === 0);
  const byRawFile = groupBy(matched, ({ rawFile }) => rawFile);
  const rowCounts = new Map([...byRawFile].map(([name, rows]) => [name, rows.length]));
  const unlisted = experiment.rawFiles.map(({ name }) => name).filter((name) => !rowCounts.has(name));
  const notInData = `Not in the data: ${allOf(unique(unknown.map(({ rawFile }) => rawFile)))}.`;
  const mostRows = largest(rowCounts.values());
  const incomplete = [...rowCounts].filter(([, count]) => count < mostRows).map(([name]) => name);
  const lacking = [...unlisted, ...incomplete];
  if (unknown.length > 0 && lacking.length > 0) {
    // Both at once is what a misspelt name looks like, and going on would silently lose that sample.
    fail({
      line: unknown[0].line,
      message: `The sheet's raw files do not match the data's. ${notInData} ${incomplete.length === 0 ? 'Not' : 'Not, or not with every label,'} in the sheet: ${allOf(lacking)}.`,
      remedy: 'Correct the names, or delete the rows that are not in the data.',
    });
  }
  const warnings: Problem[] = [];
  if (unknown.length > 0)
    warnings.push({ line: unknown[0].line, message: notInData, remedy: 'These rows were skipped.' });
  if (unlisted.length > 0) {
    warnings.push({
      message: `The sheet does not list ${plural(unlisted.length, 'raw file')}: ${allOf(unlisted)}.`,
      remedy: 'What is not listed is unused.',
    });
  }
  return { entries: matched, warnings };
}

/** Gives each entry the data's spelling of its label. Fails with every wrong cell. */
export function checkCells(entries: readonly Entry[], { labels }: Experiment, allowsNames = false): Entry[] {
  const match = labelMatcher(labels);
  const problems: Problem[] = [];
  // A column holds names only if it has no number at all. One word among numbers is a typing error.
  const named = (['techrep', 'fraction'] as const).filter(
    (field) => allowsNames && !entries.some((entry) => parseOrdinal(entry[field])),
  );
  const statesMixtures = labels.length > 0 && entries.some(({ mixture }) => mixture !== '');
  const mixtures = new Map(
    entries.toReversed().flatMap((entry) => (entry.mixture ? [[entry.rawFile, entry]] : [])),
  );
  const labelRemedy =
    labels.length > 0
      ? `Use one of ${listed(labels, MOST_LISTED)}.`
      : 'The data is label-free; leave the column empty.';
  const firstLines = new Map<string, number>();
  const checked = entries.map((entry) => {
    const report = (column: string, message: string, remedy: string): number =>
      problems.push({ line: entry.line, column, message, remedy });
    const label = labels.length > 0 ? match(entry.label) : isEmpty(entry.label) ? '' : undefined;
    if (label === undefined) {
      const message = entry.label ? `The data has no label ${quoted(entry.label)}.` : 'The label is missing.';
      report('label', message, labelRemedy);
    }
    const fillIn = 'Fill it in, or delete the row to leave it unused.';
    if (entry.condition === '' && !entry.role) report('condition', 'The condition is missing.', fillIn);
    if (isEmpty(entry.biorep) && !entry.role)
      report('biorep', 'The biological replicate is missing.', fillIn);
    for (const field of ['techrep', 'fraction'] as const) {
      if (named.includes(field) || entry[field] === '' || parseOrdinal(entry[field].normalize('NFKC')))
        continue;
      const message = `${quoted(entry[field])} is not a ${FIELD_NAMES[field]} number.`;
      report(field, message, 'Use a whole number from 1, or leave it empty.');
    }
    const stated = statesMixtures ? mixtures.get(entry.rawFile) : undefined;
    if (statesMixtures && !stated)
      report('mixture', 'The mixture is missing.', 'Fill it in for all raw files, or for none.');
    if (stated && entry.mixture !== '' && entry.mixture !== stated.mixture) {
      const message = `${quoted(entry.rawFile)} is in mixture ${quoted(stated.mixture)} on line ${stated.line}.`;
      report('mixture', message, 'Give all labels of a raw file the same mixture.');
    }
    const cell = compoundKey(entry.rawFile, label ?? entry.label);
    const first = firstLines.get(cell);
    if (first === undefined) firstLines.set(cell, entry.line);
    else {
      const which = `${quoted(entry.rawFile)}${label ? ` with label ${label}` : ''}`;
      report('raw_file', `${which} is already on line ${first}.`, 'List each once.');
    }
    return { ...entry, label: label ?? '', mixture: stated?.mixture ?? entry.mixture };
  });
  failIfAny(problems.slice(0, MOST_PROBLEMS));
  return checked;
}
