// This project's design sheet, under the headings that people and other tools give it. DEP and LFQ-Analyst call the
// sample's name its label.

import {
  Numbering,
  compoundKey,
  duplicatesBy,
  groupBy,
  largest,
  unique,
} from '../../../common/collections.ts';
import { fail } from '../../../common/problems.ts';
import { quoted } from '../../../common/text.ts';
import { parseOrdinal } from '../../design/edits/rows.ts';
import type { Experiment } from '../../design/layout.ts';
import { UNNAMED_REFERENCE } from '../../design/references.ts';
import { showsRepeatedRuns } from '../../guess/scheme.ts';
import { ABSENT, columnKey } from '../table/header.ts';
import type { SmallTable } from '../table/small-table.ts';
import {
  type Entry,
  type SheetContent,
  type SheetFormat,
  assignsSomething,
  blankIfEmpty,
  entriesOf,
  isEmpty,
} from './entry.ts';
import { namesInData } from './match.ts';

export const SHEET_COLUMNS = ['raw_file', 'label', 'condition', 'biorep', 'techrep', 'fraction'];
/** Holds the subjects of a saved design whose pairing is off, which a column `subject` would switch on. */
export const UNPAIRED_SUBJECT = 'subject_unpaired';
/** Holds the names that were typed in the page. */
export const SAMPLE_NAME = 'display_name';
export const ADD_COLUMN =
  'A design sheet needs the columns sample (or raw_file) and condition, and for labelled data label. It may have biorep, techrep, fraction, subject, mixture and role.';

/** Each heading, and then its plural. */
const withPlurals = (...headings: string[]): string[] => [
  ...headings,
  ...headings.map((heading) => `${heading}s`),
];

const RAW_FILE = withPlurals(
  'raw_file',
  'Spectrum File',
  'File name',
  'File',
  'Run',
  'Raw file name',
  'R.FileName',
  'Run name',
  'Run label',
);
const SAMPLE = withPlurals(
  'name',
  'sample name',
  'sample',
  'sample id',
  'column',
  'column name',
  'experiment',
);
const CONDITION = withPlurals(
  'condition',
  'group',
  'R.Condition',
  'sample group',
  'treatment',
  'genotype',
  'class',
  'diagnosis',
  'disease',
  'phenotype',
  'tissue',
  'strain',
  'cell line',
);
const LABEL = ['label', 'Channel', 'Tag'];
const BIOREP = withPlurals(
  'biorep',
  'Biological replicate',
  'Bio replicate',
  'Replicate',
  'R.Replicate',
  'Rep',
);

function withRole(entry: Entry, role: string): Entry[] {
  if (isEmpty(role) || /^sample$/i.test(role)) return [entry];
  if (/^(unused|empty)$/i.test(role)) return [];
  const condition = isEmpty(entry.condition) ? UNNAMED_REFERENCE : entry.condition;
  if (/^(ref(erence)?( channel)?|pool(ed)?|bridge|norm)$/i.test(role))
    return [{ ...entry, role: 'reference', condition }];
  if (/^(qc([ _-]?(pool|sample))?|pooled[ _-]?qc|quality[ _-]?control)$/i.test(role))
    return [{ ...entry, role: 'qc' }];
  if (/^blank$/i.test(role)) return [{ ...entry, role: 'blank' }];
  fail({
    line: entry.line,
    column: 'role',
    message: `${quoted(role)} is not a role.`,
    remedy: 'Write “sample”, “reference”, “qc”, “blank” or “unused”, or give this column another name.',
  });
}

/** The column that names most of the data's raw files or samples. Of equal ones, the first with a fitting heading. */
function rawFileColumn({ header, rows }: SmallTable, experiment: Experiment): number {
  const headings = [...RAW_FILE, ...(experiment.labels.length > 0 ? [] : ['label']), ...SAMPLE];
  const headed = headings
    .filter((heading) => header.has([heading]))
    .map((heading) => header.keys.indexOf(columnKey(heading)));
  const isKnown = namesInData(experiment);
  const columns = unique([...headed, ...header.keys.keys()]);
  const counts = columns.map(
    (column) => unique(rows.map(({ cells }) => cells[column] ?? '').filter(isKnown)).length,
  );
  if (headed.length === 0 && largest(counts) === 0) return header.need(RAW_FILE, ADD_COLUMN);
  // Another heading counts only if the fitting ones name nothing: it may be a condition that is named like the samples.
  const candidates = counts.slice(0, unique(headed).length).some(Boolean)
    ? counts.slice(0, unique(headed).length)
    : counts;
  return columns[candidates.indexOf(largest(candidates))];
}

/**
 * Without replicate numbers each row is a sample, unless the sheet gives several rows one sample's name or one
 * channel of one mixture. Rows that are numbered as injections or fractions are never taken for samples.
 */
function withReplicates(entries: readonly Entry[], experiment: Experiment): SheetContent {
  const keyOf = ({ name, mixture, label, line }: Entry): string =>
    name || (mixture && label ? compoundKey(mixture, label) : String(line));
  const numbers = new Map(
    [...groupBy(entries, ({ condition }) => condition).keys()].map((condition) => [
      condition,
      new Numbering<string>(),
    ]),
  );
  const numbered = entries.map((entry) =>
    entry.role
      ? entry
      : { ...entry, biorep: String((numbers.get(entry.condition)?.of(keyOf(entry)) ?? 0) + 1) },
  );
  const joinsRows = duplicatesBy(entries, keyOf).length > 0;
  if (
    !joinsRows &&
    entries.some(
      ({ techrep, fraction }) => (parseOrdinal(techrep) ?? 1) > 1 || (parseOrdinal(fraction) ?? 1) > 1,
    )
  )
    fail({
      message:
        'The sheet numbers injections or fractions, but does not say which of its rows are one sample.',
      remedy: 'Add a column “biorep”, with the same number for all runs of a sample.',
    });
  const mayRepeat =
    experiment.labels.length > 0 ? experiment.rawFiles.length > 1 : showsRepeatedRuns(experiment);
  const warning = {
    message:
      'The sheet has no replicate numbers, so each row counts as a biological replicate, although some raw files may be injections or fractions of one sample.',
    remedy: 'If so, give those one number in a column “biorep”.',
  };
  return {
    entries: numbered,
    warnings: mayRepeat && !joinsRows && entries.every(({ mixture }) => !mixture) ? [warning] : [],
  };
}

export const designSheet: SheetFormat = {
  recognises: (header) =>
    header.has(['condition']) ||
    [[...RAW_FILE, ...SAMPLE], CONDITION, BIOREP].filter((spellings) => header.has(spellings)).length > 1,
  warnsOfRepeats: true,
  read(table, experiment) {
    const { header, rows } = table;
    const subject = header.find(['subject', UNPAIRED_SUBJECT]);
    const role = header.find(['role']);
    const rawFile = rawFileColumn(table, experiment);
    const labelHeading =
      experiment.labels.length > 0 ? header.need(LABEL, ADD_COLUMN) : header.find(['label']);
    const columns = {
      rawFile,
      label: labelHeading === rawFile ? ABSENT : labelHeading,
      condition: header.need(CONDITION, ADD_COLUMN),
      // A subject has one sample in each condition unless the sheet says otherwise.
      biorep: header.has(BIOREP) ? header.find(BIOREP) : subject,
      techrep: header.find(withPlurals('techrep', 'Technical replicate', 'Tech replicate')),
      fraction: header.find(withPlurals('fraction')),
      mixture: header.find(['mixture']),
      subject,
      name: header.find([SAMPLE_NAME]),
    };
    // A column of sample names also stays an attribute, because conditions and covariates may be made from it.
    const named =
      SAMPLE.slice(0, 4)
        .map((heading) => header.find([heading]))
        .find((column) => column !== ABSENT && column !== rawFile) ?? ABSENT;
    const entries = entriesOf(table, columns, [role])
      .map((entry, at) => ({ ...entry, name: entry.name || blankIfEmpty(rows[at].cells[named] ?? '') }))
      .flatMap((entry, at) => withRole(entry, rows[at].cells[role] ?? ''))
      .filter(assignsSomething);
    const isNumbered = entries.some((entry) => !entry.role && !isEmpty(entry.biorep));
    return {
      ...(isNumbered ? { entries } : withReplicates(entries, experiment)),
      statesRoles: role !== ABSENT,
      asksForPairing: header.has(['subject']),
    };
  },
};
