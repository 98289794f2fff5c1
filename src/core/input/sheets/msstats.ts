// The annotation files of MSstats and MSstatsTMT, in which BioReplicate names the subject.

import { type Entry, type SheetFormat, assignsSomething, blankIfEmpty, entriesOf } from './entry.ts';

const ADD_COLUMN =
  'An MSstats annotation has Run, Condition and BioReplicate, and for labelled data Channel.';

export const msstats: SheetFormat = {
  recognises: (header) => header.has(['BioReplicate']) && header.has(['Run', 'IsotopeLabelType', 'Mixture']),
  allowsNames: true,
  numbersInjections: true,
  read(table, { labels }) {
    const { header } = table;
    const isLabelled = labels.length > 0;
    const columns = {
      rawFile: header.need(['Raw.file', 'Run'], ADD_COLUMN),
      label: isLabelled ? header.need(['Channel', 'IsotopeLabelType'], ADD_COLUMN) : header.find(['Channel']),
      condition: header.need(['Condition'], ADD_COLUMN),
      biorep: header.need(['BioReplicate'], ADD_COLUMN),
      techrep: header.find(['TechRepMixture', 'TechReplicate']),
      fraction: header.find(['Fraction']),
      mixture: header.find(['Mixture']),
    };
    // The two reserved words are MSstatsTMT's. Elsewhere they may well be normal tissue and an empty vector.
    const hasChannels = isLabelled && header.has(['Channel']);
    const isUnused = ({ condition, biorep }: Entry): boolean =>
      /^empty$/i.test(condition) && (hasChannels || /^empty$/i.test(biorep));
    const entries = entriesOf(table, columns, [header.find(['Run']), header.find(['IsotopeLabelType'])])
      .filter((entry) => assignsSomething(entry) && !isUnused(entry))
      .map((entry) =>
        hasChannels && /^norm$/i.test(entry.condition)
          ? { ...entry, condition: 'Norm', role: 'reference' as const }
          : { ...entry, subject: blankIfEmpty(entry.biorep) },
      );
    return { entries };
  },
};
