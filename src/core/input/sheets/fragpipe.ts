// FragPipe's experiment_annotation.tsv. Its tables have a column for each sample, and a sample's files are fractions.

import { compoundKey, groupBy } from '../../../common/collections.ts';
import { plural } from '../../../common/text.ts';
import { rawFileMatcher } from '../../design/matching.ts';
import { type SheetFormat, assignsSomething, entriesOf, isEmpty } from './entry.ts';

const ADD_COLUMN =
  "FragPipe's annotation has the columns file, sample, sample_name, condition and replicate.";

export const fragPipeAnnotation: SheetFormat = {
  recognises: (header) =>
    header.has(['file', 'plex']) &&
    !header.has(['biorep']) &&
    ['sample', 'sample_name', 'condition'].every((name) => header.has([name])),
  allowsNames: true,
  read(table, { labels, rawFiles }) {
    const { header } = table;
    const sample = header.need(['sample'], ADD_COLUMN);
    const columns = {
      rawFile: header.need(['file', 'plex'], ADD_COLUMN),
      alias: sample,
      source: sample,
      label: labels.length > 0 ? header.need(['channel'], ADD_COLUMN) : header.find(['label']),
      mixture: labels.length > 0 ? header.find(['plex']) : undefined,
      condition: header.need(['condition'], ADD_COLUMN),
      biorep: header.find(['replicate']),
    };
    const rows = entriesOf(table, columns, [header.find(['sample_name'])]).filter(assignsSomething);
    const isNumbered = rows.some(({ biorep }) => !isEmpty(biorep));
    const match = rawFileMatcher(rawFiles.map(({ name }) => name));
    const isBySample = labels.length === 0 && rows.every(({ alias }) => match(alias));
    const groups = groupBy(rows, (row) =>
      isBySample ? compoundKey(row.alias, row.condition, row.biorep) : row.line,
    );
    const entries = [...groups.values()].map(([row]) => ({
      ...row,
      rawFile: isBySample ? row.alias : row.rawFile,
      biorep: isNumbered ? row.biorep : row.source,
      techrep: row.source,
    }));
    const count = groupBy(entries, ({ source }) => source).size;
    const unnumbered = {
      message: `The sheet has no replicate numbers, so each of its ${plural(count, 'sample')} counts as a biological replicate.`,
      remedy: 'If some are repeats of one sample, give those one number in the column “replicate”.',
    };
    return { entries, warnings: isNumbered ? [] : [unnumbered] };
  },
};
