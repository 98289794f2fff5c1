// What Spectronaut's reports have in common.

import { unique } from '../../../../common/collections.ts';
import { fail } from '../../../../common/problems.ts';
import type { Header } from '../../table/header.ts';
import { type SampleSet, sampleColumns, withShortNames } from '../../wide-table.ts';

export const COLUMNS = {
  rawFile: ['R.FileName', 'R.Raw File Name', 'R.Label'],
  condition: ['R.Condition'],
  fraction: ['R.Fraction'],
  protein: ['PG.ProteinGroups', 'PG.ProteinAccessions'],
  gene: ['PG.Genes'],
  description: ['PG.ProteinDescriptions', 'PG.ProteinNames'],
  peptideCount: [
    'PG.NrOfStrippedSequencesIdentified (Experiment-wide)',
    'PG.NrOfStrippedSequencesMeasured (Experiment-wide)',
  ],
  sequence: ['PEP.StrippedSequence', 'EG.StrippedSequence'],
  precursor: ['EG.PrecursorId', 'EG.ModifiedSequence', 'EG.ModifiedPeptide'],
  charge: ['FG.Charge'],
  decoy: ['EG.IsDecoy'],
  imputed: ['EG.IsImputed'],
  qValue: ['EG.Qvalue'],
  proteinQValue: ['PG.Qvalue'],
};

/** A report with one of these is SpectroMine's. */
export const SPECTROMINE_COLUMNS = ['PP.Charge', 'P.MoleculeID', 'PSM.Qvalue'];

export const nameColumns = (header: Header): Record<'gene' | 'description', number> => ({
  gene: header.find(COLUMNS.gene),
  description: header.find(COLUMNS.description),
});

/**
 * Spectronaut reports an area of 1 or less where a peak has no signal. As a measurement, it would lie many
 * doublings below its replicates. MSstatsConvert takes values up to 1 for missing too.
 */
export const FLOOR = 1;

export function refuseLabelled(): never {
  fail({
    message:
      "This is Spectronaut's report of a labelled search (SILAC, dimethyl or spiked heavy peptides), whose channels cannot be told apart here.",
    remedy:
      'Make a table with a row for each protein and a column for each channel of each run, and add that instead.',
  });
}

export function checkLabelFree(header: Header): void {
  if (header.matching(/(?:eg|pg|pep)(?:ms[12])?channel2(?:quantity)?$|targetreferenceratio/).length > 0)
    refuseLabelled();
}

/** `[1] `, or what R makes of it. */
const RUN_NUMBER = /^(\[\d+\] ?|X\.\d+\.\.|x\d+_)/;

/** A pivot report's columns of each of these quantities. */
export function pivotSamples(header: Header, quantities: readonly string[]): SampleSet[] {
  return quantities
    .map((name): SampleSet => {
      const pattern = name.replace(/\W+/g, '[\\W_]+').replace(/\+$/, '*');
      const numbered = sampleColumns(header, `(?<name>.+) ${pattern}`);
      const bare = numbered.map((column) => ({ ...column, name: column.name.replace(RUN_NUMBER, '') }));
      const areDistinct = unique(bare.map((column) => column.name)).length === bare.length;
      return {
        name,
        normalised: name.includes('Raw') ? 'no' : 'byDefault',
        columns: withShortNames(areDistinct ? bare : numbered),
      };
    })
    .filter(({ columns }) => columns.length > 0);
}
