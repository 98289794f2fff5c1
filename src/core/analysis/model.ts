// The linear model of a design, and whether it can be fitted.

import { Numbering, unique } from '../collections.ts';
import { type Problem, fail } from '../problems.ts';
import type { Sampling } from '../quant/sampling.ts';
import {
  type Contrast,
  type DesignMatrix,
  type Pair,
  allPairs,
  difference,
  indicators,
} from '../stats/design-matrix.ts';
import { LinearModel } from '../stats/linear-model.ts';
import { listed, plural, quoted } from '../text.ts';

export type Columns = Pick<Sampling, 'samples' | 'references'>;

/** Terms over the columns of the protein matrix, and the comparisons to make. */
export interface Model {
  readonly design: DesignMatrix;
  readonly pairs: readonly Pair[];
  /** One for each pair of conditions. */
  readonly contrasts: readonly Contrast[];
}

/** A coefficient for each reference and each condition, with the mixtures and, if `paired`, the subjects as blocks. */
export function buildModel({ samples, references }: Columns, conditionCount: number, paired: boolean): Model {
  const pools = unique(references.map(({ pool }) => pool));
  const groups = [
    ...samples.map(({ condition }) => pools.length + condition),
    ...references.map(({ pool }) => pools.indexOf(pool)),
  ];
  const mixtures = [...samples, ...references].map(({ mixture }) => mixture);
  const numbering = new Numbering<string>();
  const subjects = [...samples.map(({ subject }) => numbering.of(subject)), ...references.map(() => -1)];
  const pairs = allPairs(conditionCount);
  return {
    design: {
      matrix: indicators(groups, pools.length + conditionCount),
      firstTested: pools.length,
      blocks: paired ? [mixtures, subjects] : [mixtures],
    },
    pairs,
    contrasts: pairs.map((pair) => difference(pair, pools.length)),
  };
}

/** What the model could do for a protein with no value missing. */
export function capacityOf({ design, contrasts }: Model): { isEstimable: boolean[]; residualDf: number } {
  const fit = new LinearModel(design);
  fit.fit(new Float64Array(design.matrix.rows));
  return {
    isEstimable: contrasts.map((contrast) => !Number.isNaN(fit.unscaledVariance(contrast))),
    residualDf: fit.residualDf,
  };
}

function confounding(names: readonly string[], isPairingToBlame: boolean, hasReferences: boolean): Problem {
  const untestable = `${plural(names.length, 'comparison')} cannot be tested (${listed(names, 3)})`;
  if (isPairingToBlame) {
    return {
      message: `${untestable}: the samples are marked as paired, but these conditions share no biological replicate number or subject.`,
      remedy:
        'Give paired samples the same subject, or switch pairing off. Several samples of one subject in one condition are technical replicates.',
    };
  }
  return {
    message: `${untestable}: these conditions never share a mixture, so their difference is confounded with the difference between mixtures.`,
    remedy: hasReferences
      ? 'No reference channel links these mixtures. If their references hold the same pool, give them the same name.'
      : 'If the mixtures share a reference channel, mark it as one under “A layout per mixture” (in a sheet: “reference” in a column “role”), and keep it selected. Without one, only conditions that were mixed together can be compared.',
  };
}

/** Which comparisons the design can make at all. Fails if it can test none. */
export function checkEstimable(
  model: Model,
  columns: Columns,
  conditions: readonly string[],
  hasReferences: boolean,
): { isEstimable: boolean[]; warnings: Problem[] } {
  const { isEstimable, residualDf } = capacityOf(model);
  const unpaired = capacityOf(buildModel(columns, conditions.length, false));
  const lost = model.pairs
    .filter((_, at) => !isEstimable[at])
    .map(
      ({ numerator, denominator }) =>
        `${quoted(conditions[numerator])} vs ${quoted(conditions[denominator])}`,
    );
  const problem = confounding(lost, unpaired.isEstimable.every(Boolean), hasReferences);
  if (lost.length === model.pairs.length) fail(problem);
  if (residualDf < 1) {
    fail({
      message:
        'After allowing for conditions, mixtures and pairs, no replication is left to estimate the variation from.',
      remedy: 'Add biological replicates, select more conditions, or switch pairing off.',
    });
  }
  return { isEstimable, warnings: lost.length > 0 ? [problem] : [] };
}
