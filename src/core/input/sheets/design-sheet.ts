// This project's design sheet, and DEP's and LFQ-Analyst's, which call the sample's name its label.

import { fail } from '../../../common/problems.ts';
import { quoted } from '../../../common/text.ts';
import { UNNAMED_REFERENCE } from '../../design/references.ts';
import { ABSENT, type Header } from '../table/header.ts';
import { type Entry, type SheetFormat, assignsSomething, blankIfEmpty, entriesOf, isEmpty } from './entry.ts';

export const SHEET_COLUMNS = ['raw_file', 'label', 'condition', 'biorep', 'techrep', 'fraction'];
/** Holds the subjects of a saved design whose pairing is off, which a column `subject` would switch on. */
export const UNPAIRED_SUBJECT = 'subject_unpaired';
/** Holds the names that were typed in the page. */
export const SAMPLE_NAME = 'display_name';
export const ADD_COLUMN = `A design sheet has the columns ${SHEET_COLUMNS.join(', ')}, and may have subject, mixture and role.`;

const RAW_FILE = ['raw_file', 'Raw files', 'Spectrum File', 'File name', 'File'];
const LABEL = ['label', 'Channel', 'Tag'];
const BIOREP = ['biorep', 'Biological replicate', 'Bio replicate', 'Replicate'];

function withRole(entry: Entry, role: string): Entry[] {
  if (isEmpty(role) || /^sample$/i.test(role)) return [entry];
  if (/^(unused|empty)$/i.test(role)) return [];
  const condition = isEmpty(entry.condition) ? UNNAMED_REFERENCE : entry.condition;
  if (/^(ref(erence)?( channel)?|pool(ed)?|bridge|norm)$/i.test(role))
    return [{ ...entry, role: 'reference', condition }];
  if (/^(qc([ _-]?(pool|sample))?|pooled[ _-]?qc|quality[ _-]?control)$/i.test(role)) return [{ ...entry, role: 'qc' }];
  if (/^blank$/i.test(role)) return [{ ...entry, role: 'blank' }];
  fail({
    line: entry.line,
    column: 'role',
    message: `${quoted(role)} is not a role.`,
    remedy: 'Write “sample”, “reference”, “qc”, “blank” or “unused”, or give this column another name.',
  });
}

function nameColumns(header: Header, isLabelled: boolean): { rawFile: number; label: number } {
  if (!isLabelled && !header.has(RAW_FILE) && header.has(['label']))
    return { rawFile: header.find(['label']), label: ABSENT };
  return {
    rawFile: header.need(RAW_FILE, ADD_COLUMN),
    label: isLabelled ? header.need(LABEL, ADD_COLUMN) : header.find(['label']),
  };
}

export const designSheet: SheetFormat = {
  recognises: (header) =>
    [RAW_FILE, ['condition'], BIOREP].filter((spellings) => header.has(spellings)).length > 1,
  read(table, { labels }) {
    const { header, rows } = table;
    const subject = header.find(['subject', UNPAIRED_SUBJECT]);
    const role = header.find(['role']);
    const columns = {
      ...nameColumns(header, labels.length > 0),
      condition: header.need(['condition'], ADD_COLUMN),
      // A subject has one sample in each condition unless the sheet says otherwise.
      biorep: subject === ABSENT || header.has(BIOREP) ? header.need(BIOREP, ADD_COLUMN) : subject,
      techrep: header.find(['techrep', 'Technical replicate', 'Tech replicate']),
      fraction: header.find(['fraction']),
      mixture: header.find(['mixture']),
      subject,
      name: header.find([SAMPLE_NAME]),
    };
    // A column of sample names also stays an attribute, because conditions and covariates may be made from it.
    const named = header.find(['name', 'sample name', 'sample', 'sample id']);
    return {
      entries: entriesOf(table, columns, [role])
        .map((entry, at) => ({ ...entry, name: entry.name || blankIfEmpty(rows[at].cells[named] ?? '') }))
        .flatMap((entry, at) => withRole(entry, rows[at].cells[role] ?? ''))
        .filter(assignsSomething),
      statesRoles: role !== ABSENT,
      asksForPairing: header.has(['subject']),
    };
  },
};
