// Normalises to chosen proteins: a bait, spiked standards, or the carboxylases of a BioID.

import { groupsOf, range, unique } from '../../../../common/collections.ts';
import { type Problem, fail } from '../../../../common/problems.ts';
import { listed, quoted } from '../../../../common/text.ts';
import { isNamed } from '../../../input/identifiers.ts';
import type { Matrix } from '../../../model/columns.ts';
import { mean, median, withoutMissing } from '../../../stats/descriptive.ts';
import { rowOf } from '../../../stats/matrix.ts';
import type { Grouping } from '../group/index.ts';
import type { Data } from '../read/index.ts';
import { type Normalised, centreRatios } from './loading.ts';

/** In log2 units. Proteins that the baits hold so much more of than the control are baits, and no standards for the control. */
const LIKE_A_BAIT = 5;

function rowsOf(names: readonly string[], { proteins }: Data, matrix: Matrix): number[] {
  return unique(
    names.flatMap((name) => {
      const rows = range(proteins.length).filter(
        (row) => isNamed(proteins[row], name) && !rowOf(matrix, row).every(Number.isNaN),
      );
      return rows.length > 0
        ? rows
        : fail({
            message: `No protein ${quoted(name)} has values to normalise to.`,
            remedy:
              'Give its accession, or its gene name as the file has it. Contaminants are left out, and cannot serve.',
          });
    }),
  );
}

/** Moves the assays further, until the chosen proteins are level. `control` is a pull-down's, or −1. */
export function normaliseToStandards(
  normalised: Normalised,
  names: readonly string[],
  {
    data,
    grouping,
    control,
    areRatios,
  }: { data: Data; grouping: Grouping; control: number; areRatios: boolean },
): Normalised {
  const { assays, samples, plexMap } = grouping;
  const { matrix } = normalised;
  const standards = rowsOf(names, data, matrix);
  const values = Float64Array.from(
    standards.flatMap((row) =>
      [...rowOf(matrix, row)].map((value, assay) => value - normalised.offsets[assay]),
    ),
  );
  const chosen = { rows: standards.length, columns: matrix.columns, values };
  const valuesIn = (members: readonly number[]): Float64Array =>
    withoutMissing(standards.flatMap((_, row) => members.map((assay) => rowOf(chosen, row)[assay])));
  const sampleOf = (assay: number): Grouping['samples'][number] | undefined =>
    samples.at(assays[assay].sample);
  const isControl = (assay: number): boolean => sampleOf(assay)?.condition === control;
  const all = range(assays.length);
  const [inBaits, inControl] = [all.filter((assay) => !isControl(assay)), all.filter(isControl)].map(
    (members) => median(valuesIn(members)),
  );
  const words = grouping.conditions.flatMap((name) => name.toLowerCase().split(/[^\p{L}\p{N}]+/u));
  const nameConditions = names.every((name) => words.includes(name.toLowerCase()));
  const areBaits = control >= 0 && (nameConditions || !(inBaits - inControl < LIKE_A_BAIT));
  const wanted = all.filter((assay) => !(areBaits && isControl(assay)));
  const measured = wanted.filter((assay) => valuesIn([assay]).length > 0);

  const moves = all.map(() => 0);
  for (const plex of groupsOf(measured, (assay) =>
    plexMap.plexes.findIndex((members) => members.includes(assay)),
  )) {
    const ratios = centreRatios(chosen, plex, median);
    // The plex keeps its level, unless these are ratios, in which the standards stand for no change.
    const level = areRatios ? median(valuesIn(plex)) : -mean(ratios);
    plex.forEach((assay, at) => (moves[assay] = ratios[at] + level));
  }
  const lacking = unique(
    wanted
      .filter((assay) => !measured.includes(assay))
      .map((assay) => quoted(sampleOf(assay)?.name ?? 'a reference')),
  );
  const warnings: (Problem | false)[] = [
    areBaits && {
      message:
        'The chosen proteins are taken to be baits, which the control should lack, so only the baits are normalised to them.',
      remedy: 'The control stays at the level of the background.',
    },
    lacking.length > 0 && {
      message: `None of the chosen proteins has a value in ${listed(lacking)}, which ${lacking.length > 1 ? 'are' : 'is'} not normalised to them.`,
      remedy: 'Choose further proteins, or leave those samples out.',
    },
  ];
  const moved = (amounts: readonly number[]): number[] =>
    amounts.map((amount, assay) => amount + moves[assay]);
  return {
    ...normalised,
    offsets: moved(normalised.offsets),
    shifts: moved(normalised.shifts),
    standards,
    warnings: warnings.filter((warning) => warning !== false),
  };
}
