// What a reader of a comparison should know of its bait, and of the proteins that one side lacks.

import { listed, plural, quoted } from '../../common/text.ts';
import { baitCondition, baitOf } from '../explore/baits.ts';
import { samplesOf } from '../explore/quality/views.ts';
import { isNamed } from '../input/identifiers.ts';
import { type Thresholds, bestCandidate, direction, presentSide } from '../model/calls.ts';
import type { Comparison, Results } from '../model/results.ts';
import { median, quantileOfSorted, withoutMissing } from '../stats/descriptive.ts';
import { meanOver } from '../stats/matrix.ts';
import { outcomeText, proteinLabel } from './wording.ts';

/** A sentence for each side that was measured less deeply than the other. */
export function depthNotes(
  { conditions, rows: { kind } }: Results,
  { shallowConditions }: Comparison,
): string[] {
  return shallowConditions.map(
    ({ condition, proteins }) =>
      `Even unchanged ${kind}s have more gaps in ${conditions[condition]}, so the detection test leaves out ${plural(proteins, `weak ${kind}`)} missing there.`,
  );
}

export function baitNote(
  results: Results,
  comparison: Comparison,
  thresholds: Thresholds,
): { text: string; isWarning: boolean } | undefined {
  const bait = baitOf(results, comparison);
  if (!bait) return undefined;
  const { row, stated, condition } = bait;
  if (row === undefined)
    return stated
      ? {
          text: `The bait, ${quoted(stated)}, is not among the proteins. Check its name, and that the pull-down worked.`,
          isWarning: true,
        }
      : {
          text: `No protein is named like ${quoted(condition)}, so the bait is not marked. Name it under Parameters (--bait).`,
          isWarning: false,
        };
  const sign = results.conditions[comparison.numerator] === condition ? 1 : -1;
  const isEnriched =
    [direction(comparison, row, thresholds), presentSide(comparison, row, thresholds)].includes(sign) ||
    (results.isDescriptive && sign * comparison.log2fc[row] > 1);
  const [name, outcome] = [proteinLabel(results, row), outcomeText(results, comparison, row, thresholds)];
  const change = Number.isNaN(comparison.log2fc[row])
    ? ''
    : `, with a log2 fold change of ${comparison.log2fc[row].toFixed(1)}`;
  return isEnriched
    ? { text: `The bait is ${name}: ${outcome}${change}.`, isWarning: false }
    : {
        text: `The bait, ${name}, is not enriched (${outcome}${change}). The pull-down may have failed, or the samples be mixed up.`,
        isWarning: true,
      };
}

/** The cell's own biotin-bearing enzymes, which streptavidin takes from bait and control alike. */
const CARBOXYLASES = ['PC', 'PCX', 'PCCA', 'MCCC1', 'ACACA'];
/** They show a biotin pull-down only if they are among this share of the control's most intense proteins. */
const MOST_INTENSE = 0.1;

function carboxylaseNote(results: Results, comparison: Comparison): string | false {
  if (
    !results.isOnBackground ||
    results.standards.length > 0 ||
    baitCondition(results, comparison) === undefined
  )
    return false;
  const { id, gene } = results.rows;
  const controls = samplesOf(results, results.conditions.indexOf(results.settings.pullDownControl));
  const levels = id.map((_, row) => meanOver(results.matrix, row, controls));
  const least = quantileOfSorted(withoutMissing(levels).sort(), 1 - MOST_INTENSE);
  const rows = [...id.keys()].filter(
    (row) =>
      levels[row] >= least &&
      !Number.isNaN(comparison.log2fc[row]) &&
      CARBOXYLASES.some((name) => isNamed({ id: id[row], gene: gene[row] }, name)),
  );
  const change = median(rows.map((row) => comparison.log2fc[row]));
  return (
    rows.length > 1 &&
    Math.abs(change) > 1 &&
    `The carboxylases ${listed(rows.map((row) => proteinLabel(results, row)))} have a log2 fold change of ${change.toFixed(1)}, but should be equal in a biotin pull-down. You can normalise to them, under Advanced (--normalise-to).`
  );
}

export function gapNotes(results: Results, comparison: Comparison, thresholds: Thresholds): string[] {
  const best = bestCandidate(comparison, thresholds);
  const candidate =
    best !== undefined &&
    `Of the ${results.rows.kind}s that one side lacks, ${proteinLabel(results, best)} is the best candidate (${outcomeText(results, comparison, best, thresholds)}). It is no call: such gaps also arise by chance.`;
  const plexes =
    results.gapSets > 0 &&
    `The samples fall into ${results.gapSets} sets that share their gaps, as the channels of a plex do. A ${results.rows.kind} that a whole set lacks was not measured there, and does not count as absent.`;
  return [carboxylaseNote(results, comparison), candidate, plexes, ...depthNotes(results, comparison)].filter(
    (note) => note !== false,
  );
}

export const absenceNotes = (results: Results, comparison: Comparison, thresholds: Thresholds): string[] => [
  ...[baitNote(results, comparison, thresholds) ?? []].flat().map(({ text }) => text),
  ...gapNotes(results, comparison, thresholds),
];
