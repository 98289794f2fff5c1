// A sheet's entries → assignments. What the sheet states is kept; what is inferred comes with a warning.

import { groupBy, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { listed, plural, quoted } from '../../../common/text.ts';
import { attributeNames, attributeOf, levelsOf } from '../../design/attributes.ts';
import { type Experiment, FIELD_NAMES } from '../../design/layout.ts';
import { inferMixtures } from '../../design/mixtures.ts';
import { asReferences, evidentReferences } from '../../design/references.ts';
import {
  type Assignment,
  cellsBySample,
  isBiological,
  isQualityRole,
  isReference,
  sampleHeading,
} from '../../model/samples.ts';
import { type Entry, type SheetContent, type SheetFormat, sampleOf } from './entry.ts';
import { findContradiction, reconcileMixtures } from './mixture-contents.ts';
import { numberRuns, numberSamples, plainNumber } from './numbering.ts';
import { withQualitySamples } from './quality-samples.ts';

/** A step's entries, and what the user should know about it. */
interface Step {
  readonly entries: readonly Entry[];
  readonly warnings: readonly Problem[];
}

function inDataOrder(entries: readonly Entry[], { rawFiles, labels }: Experiment): Entry[] {
  const ranks = new Map(rawFiles.map(({ name }, rank) => [name, rank]));
  const rankOf = ({ rawFile, label }: Entry): number =>
    (ranks.get(rawFile) ?? 0) * (labels.length + 1) + labels.indexOf(label);
  return entries
    .map((entry) => ({
      ...entry,
      biorep: plainNumber(entry.biorep),
      techrep: plainNumber(entry.techrep),
      subject: plainNumber(entry.subject),
      mixture: plainNumber(entry.mixture),
    }))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

function cellsOf(entries: readonly Entry[]): Assignment[] {
  const { bioreps, subjects } = numberSamples(entries);
  return entries.map(({ rawFile, label, condition, biorep, mixture, role, attributes }, at) => ({
    ...{ rawFile, label, condition, techrep: 1, fraction: 1 },
    biorep: isQualityRole(role) ? Number(biorep) : bioreps[at],
    mixture: mixture || undefined,
    ...(role ? { role } : { subject: subjects[at] || undefined }),
    ...(role !== 'reference' && { attributes }),
  }));
}

/**
 * Each entry's sample name: from the name, source or replicate column, the first that has one text throughout the
 * sample. Source and replicate count only if no two samples share a text.
 */
function sampleNames(entries: readonly Entry[]): string[] {
  const samples = groupBy(entries, sampleOf);
  const columns = (['name', 'source', 'biorep'] as const).map((field) => {
    const names = [...samples.values()].map((rows) => {
      const [text, ...others] = unique(rows.map((row) => row[field]));
      // A label-free sample with one raw file goes by that file's name, unless the name column gives another.
      const isCandidate =
        field === 'name' || ((rows.length > 1 || rows[0].label !== '') && !/^\d*$/.test(text));
      return isCandidate && others.length === 0 ? text : '';
    });
    const given = names.filter(Boolean);
    return field === 'name' || unique(given).length === given.length ? names : [];
  });
  const names = new Map(
    [...samples.keys()].map((key, at) => [key, columns.find((column) => column[at])?.[at] ?? '']),
  );
  return entries.map((entry) => names.get(sampleOf(entry)) ?? '');
}

/** Warns if rows count as one sample only because their condition and replicate number repeat. */
function joinedRows(entries: readonly Entry[], { warnsOfRepeats }: SheetFormat): Problem[] {
  const unnumbered = entries.filter(
    (entry) => !entry.role && entry.techrep + entry.fraction + entry.label === '',
  );
  const samples = [...groupBy(unnumbered, sampleOf).values()];
  const differing = attributeNames(unnumbered).filter((name) =>
    samples.some((rows) => levelsOf(rows.map((row) => attributeOf(row, name))).length > 1),
  );
  const areNamedAlike = samples.every(
    (rows) => rows.length === 1 || rows.every(({ name }) => name !== '' && name === rows[0].name),
  );
  if (differing.length === 0 && (!warnsOfRepeats || areNamedAlike)) return [];
  return [
    {
      message: `${plural(unnumbered.length, 'row')} count as ${plural(samples.length, 'biological sample')}, because their conditions and replicate numbers repeat${differing.length > 0 ? `, although they differ in ${listed(differing.map(quoted))}` : ''}.`,
      remedy:
        'If they are different samples, give each its own replicate number. If they are repeated injections, number them in a column “techrep”.',
    },
  ];
}

/** Gives each entry its mixture: none if label-free, else the one stated, else one inferred from the samples. */
function assignMixtures(entries: readonly Entry[], { numbersInjections }: SheetFormat): Step {
  const stated = unique(entries.map(({ mixture }) => mixture));
  if (entries[0].label === '') {
    const ignored = {
      column: 'mixture',
      message: 'Label-free data has no mixtures, so this column is not used.',
      remedy: 'All runs are compared directly.',
    };
    return {
      entries: entries.map((entry) => ({ ...entry, mixture: '' })),
      warnings: stated.length > 1 ? [ignored] : [],
    };
  }
  if (stated[0] !== '') return reconcileMixtures(entries, numbersInjections);
  const cells = inferMixtures(cellsOf(entries));
  const placed = entries.map((entry, at) => ({ ...entry, mixture: cells[at].mixture ?? '' }));
  const contradiction = findContradiction(placed);
  return { entries: placed, warnings: contradiction ? [contradiction] : [] };
}

/** Source names make separate references only if one recurs across mixtures. Otherwise they merely name the rows. */
function nameReferences(entries: readonly Entry[]): Step {
  const conditions = new Set(
    entries.filter((entry) => !isReference(entry)).map(({ condition }) => condition),
  );
  const names = new Map<Entry, string>();
  const warnings: Problem[] = [];
  const references = entries.filter(isReference);
  for (const [name, pool] of groupBy(references, ({ condition }) => condition)) {
    const sources = [...groupBy(pool, ({ source }) => source).values()];
    const spansMixtures = (group: readonly Entry[]): boolean =>
      group.some(({ mixture }) => mixture !== group[0].mixture);
    const areApart = sources.length > 1 && sources.some(spansMixtures);
    for (const entry of pool) {
      const wanted = areApart ? entry.source : name;
      names.set(entry, conditions.has(wanted) ? `${wanted} (reference)` : wanted);
    }
    if (sources.length > 1 && !areApart && spansMixtures(pool)) {
      const sourceNames = sources.map(([{ source }]) => quoted(source));
      warnings.push({
        line: pool[0].line,
        message: `The reference channels ${listed(sourceNames, 3)} are taken to hold the same pool.`,
        remedy: 'If each mixture has a pool of its own, they cannot link the mixtures: leave them out.',
      });
    }
  }
  return {
    entries: entries.map((entry) => ({ ...entry, condition: names.get(entry) ?? entry.condition })),
    warnings,
  };
}

function checkSubjects(entries: readonly Entry[]): void {
  const stated = entries.filter(({ subject, role }) => subject !== '' && !role);
  for (const [first, ...others] of groupBy(stated, sampleOf).values()) {
    const other = others.find(({ subject }) => subject !== first.subject);
    if (!other) continue;
    fail({
      line: other.line,
      message: `Biological replicate ${first.biorep} of ${quoted(first.condition)} is from subject ${quoted(first.subject)} on line ${first.line}, and from ${quoted(other.subject)} on line ${other.line}.`,
      remedy: 'Correct the subject, or give each its own biological replicate number.',
    });
  }
}

/**
 * Warns of samples that lack injection or fraction 1, or have a single raw file: signs of a mistyped replicate number.
 */
function straySamples(assignments: readonly Assignment[]): Problem[] {
  const samples = cellsBySample(assignments);
  const warning = (strays: readonly (readonly Assignment[])[], what: string): Problem => {
    const names = strays.map(([cell]) => `${quoted(sampleHeading(cell))} (${cell.rawFile})`);
    return {
      message: `Unlike the other samples, ${listed(names, 3)} ${names.length > 1 ? 'have' : 'has'} ${what}. There are ${plural(samples.length, 'biological sample')} in all.`,
      remedy: 'Check that all runs of one sample have the same condition and biological replicate.',
    };
  };
  for (const field of ['techrep', 'fraction'] as const) {
    const strays = samples.filter((cells) => cells.every((cell) => cell[field] > 1));
    if (strays.length > 0 && strays.length < samples.length)
      return [warning(strays, `no ${FIELD_NAMES[field]} 1`)];
  }
  const alone = samples.filter((cells) => cells.length === 1 && cells[0].label === '');
  return alone.length > 0 && alone.length * 4 <= samples.length ? [warning(alone, 'only one raw file')] : [];
}

/** Warns if replicate numbers seem to restart in each mixture, which would join different samples into one. */
function recurringReplicates(entries: readonly Entry[]): Problem[] {
  const measured = entries.filter(isBiological);
  const samples = [...groupBy(measured, sampleOf).values()];
  const spread = samples.filter((rows) =>
    rows.some(
      ({ mixture, source, fraction, label }) =>
        mixture !== rows[0].mixture ||
        (label !== '' && source !== rows[0].source && fraction === rows[0].fraction),
    ),
  );
  const names = spread.map(([{ condition, biorep }]) => `${biorep} of ${quoted(condition)}`);
  return spread.slice(0, 1).map(([{ line }]) => ({
    line,
    message: `The biological ${names.length > 1 ? 'replicates' : 'replicate'} ${listed(names, 3)} ${names.length > 1 ? 'recur' : 'recurs'} in another mixture or under another source name. Equal numbers are one sample: ${plural(samples.length, 'biological sample')} in all.`,
    remedy: 'If they are different samples, give each its own number.',
  }));
}

function labelFreeReferences(entries: readonly Entry[]): Problem[] {
  const pools = entries.filter(({ role, label }) => role === 'reference' && label === '');
  return pools.slice(0, 1).map(({ line }) => ({
    line,
    message: `${listed(unique(pools.map(({ condition }) => quoted(condition))))} counts as a reference. Label-free data needs none, so it takes no part.`,
    remedy:
      'To compare it, enter it as a sample with a replicate number. To see it in Quality, give it the role “qc”.',
  }));
}

export function toAssignments(
  { entries: given, statesRoles }: SheetContent,
  format: SheetFormat,
  experiment: Experiment,
): { assignments: Assignment[]; warnings: Problem[] } {
  const mixed = assignMixtures(withQualitySamples(inDataOrder(given, experiment)), format);
  const { entries, warnings } = nameReferences(mixed.entries);
  checkSubjects(entries);
  const cells = cellsOf(entries);
  const evident = statesRoles ? [] : evidentReferences(cells);
  const inferred = evident.map((name) => ({
    message: `${quoted(name)} is one sample that is measured in several mixtures, so it is taken for a reference channel and is not compared.`,
    remedy: 'To decide this yourself, add a column “role” that says “sample” or “reference”.',
  }));
  const marked = entries.map((entry) =>
    evident.includes(entry.condition) ? { ...entry, role: 'reference' as const } : entry,
  );
  const runs = numberRuns(marked, format.numbersInjections);
  const names = sampleNames(marked);
  const assignments = asReferences(cells, evident).map((cell, at) => ({
    ...cell,
    name: names[at],
    techrep: runs.techreps[at],
    fraction: runs.fractions[at],
  }));
  return {
    assignments,
    warnings: [
      ...mixed.warnings,
      ...warnings,
      ...numberSamples(entries).warnings,
      ...inferred,
      ...(runs.warnings.length > 0 ? runs.warnings : recurringReplicates(marked)),
      ...joinedRows(marked, format),
      ...labelFreeReferences(entries),
      ...straySamples(assignments),
    ],
  };
}
