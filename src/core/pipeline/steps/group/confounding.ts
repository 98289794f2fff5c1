// Why a design cannot answer a question, or can hardly, in plain words.

import { groupBy, unique } from '../../../../common/collections.ts';
import { type Problem, fail } from '../../../../common/problems.ts';
import { listed, plural, quoted } from '../../../../common/text.ts';
import type { CorrelatedBlock } from '../../../model/questions.ts';
import {
  type Models,
  type Terms,
  type Test,
  buildModel,
  chooseModels,
  completeFit,
  contrastOf,
} from './models.ts';

/** A covariate that multiplies a comparison's variance by this much costs half of the samples. */
const LARGE_INFLATION = 2;

const NO_REPLICATION: Problem = {
  message:
    'After allowing for conditions, mixtures, pairs and covariates, no replication is left to estimate the variation from.',
  remedy: 'Add biological replicates, select more conditions, adjust for less, or switch pairing off.',
};

function namesOf(tests: readonly Test[]): string {
  const nameOf = ({ question: { kind, name, sides } }: Test): string =>
    kind === 'pair'
      ? sides.map((side) => quoted(side.name)).join(' vs ')
      : `${kind === 'trend' ? 'the trend over ' : ''}${quoted(name)}`;
  return listed(tests.map(nameOf), 3);
}

const untestable = (tests: readonly Test[]): string =>
  `${plural(tests.length, 'comparison')} cannot be tested (${namesOf(tests)})`;

const withCovariates = (terms: Terms, keep: (attribute: string) => boolean): Terms => ({
  ...terms,
  covariates: terms.covariates.filter(({ attribute }) => keep(attribute)),
});

function covariateProblem(
  lost: readonly Test[],
  terms: Terms,
  isEstimableWith: (simpler: Terms) => boolean,
): Problem {
  const all = terms.covariates.map(({ attribute }) => attribute);
  const alone = all.filter((name) => !isEstimableWith(withCovariates(terms, (other) => other === name)));
  const names = (alone.length > 0 ? alone : all).map(quoted);
  return {
    message: `${untestable(lost)}: ${listed(names)} ${names.length > 1 ? (alone.length > 0 ? 'are' : 'together are') : 'is'} wholly confounded with ${lost.every(({ question }) => question.trend) ? 'it' : 'the conditions'}. No samples that are alike in ${names.length > 1 ? 'them' : 'it'} differ in what is compared, so no statistics can tell the two apart.`,
    remedy:
      'Do not adjust for it, and bear in mind that any difference found may be due to it. Only samples that mix the two can settle that.',
  };
}

function blockProblem(lost: readonly Test[], isPairingToBlame: boolean, hasReferences: boolean): Problem {
  if (isPairingToBlame) {
    return {
      message: `${untestable(lost)}: the samples are marked as paired, but these conditions share no biological replicate number or subject.`,
      remedy:
        'Give paired samples the same subject, or switch pairing off. To compare groups of subjects, each group needs at least two.',
    };
  }
  return {
    message: `${untestable(lost)}: these conditions never share a mixture, so their difference is confounded with the difference between mixtures.`,
    remedy: hasReferences
      ? 'No reference channel links these mixtures. If their references hold the same pool, give them the same name.'
      : 'If the mixtures share a reference channel, mark it as one under “A layout per mixture” (in a sheet: “reference” in a column “role”), and keep it selected. Without one, only conditions that were mixed together can be compared.',
  };
}

/** For each test, the factor by which its variance exceeds that under the `simpler` terms. */
function inflations(tests: readonly Test[], simpler: Terms): number[] {
  const fits = new Map(
    unique(tests.map(({ model }) => model)).map((model) => {
      const without = buildModel(simpler, model);
      return [model, { without, before: completeFit(without), after: completeFit(model) }];
    }),
  );
  return tests.map(({ question, model, contrast }) => {
    const fit = fits.get(model);
    return fit
      ? fit.after.unscaledVariance(contrast) / fit.before.unscaledVariance(contrastOf(question, fit.without))
      : 1;
  });
}

function largeConfounding(tests: readonly Test[], terms: Terms): Problem[] {
  const warn = (names: readonly string[]): Problem[] => {
    const factors = inflations(
      tests,
      withCovariates(terms, (name) => !names.includes(name)),
    );
    const touched = tests.filter((_, at) => factors[at] >= LARGE_INFLATION);
    const share = Math.min(99, Math.round(100 * (1 - 1 / Math.max(...factors))));
    return touched.slice(0, 1).map(() => ({
      message: `${listed(names.map(quoted))} ${names.length > 1 ? 'together are' : 'is'} largely confounded with what is compared in ${namesOf(touched)}: adjusting gives up ${touched.length > 1 ? 'as much as ' : ''}${share}% of the information.`,
      remedy:
        'The adjusted results hold, but fewer changes can be found. Those that appear only without the adjustment may be due to it.',
    }));
  };
  const all = terms.covariates.map(({ attribute }) => attribute);
  const single = all.flatMap((name) => warn([name]));
  return single.length > 0 || all.length < 2 ? single : warn(all);
}

/**
 * Warns if few subjects are on both sides of a comparison. A mistyped name can cause that, and the test then rests
 * on that subject.
 */
function fewCrossingSubjects(tests: readonly Test[], { samples }: Terms): Problem[] {
  const subjects = [...groupBy(samples.keys(), (at) => samples[at].subject)];
  const found = tests
    .filter(({ withinShare }) => withinShare > 0 && withinShare < 1 / LARGE_INFLATION)
    .flatMap((test) => {
      const { trend, weights } = test.question;
      const placeOf = (at: number): number =>
        trend?.values[at] ?? (Math.sign(weights[samples[at].condition]) || NaN);
      const places = subjects.map(([name, members]) => ({
        name,
        count: unique(members.map(placeOf).filter((place) => !Number.isNaN(place))).length,
      }));
      const [crossing, all] = [2, 1].map((least) =>
        places.filter(({ count }) => count >= least).map(({ name }) => quoted(name)),
      );
      return crossing.length > 0 && crossing.length * 2 < all.length ? { test, crossing, all } : [];
    });
  return found.slice(0, 1).map(({ test, crossing, all }) => ({
    message: `Only ${crossing.length} of ${all.length} subjects (${listed(crossing)}) ${crossing.length > 1 ? 'differ' : 'differs'} within ${crossing.length > 1 ? 'themselves' : 'itself'} in ${namesOf([test])}, and the result ${test.model.correlated ? 'leans on that far more than on the others' : 'rests on that alone'}.`,
    remedy: 'If a name or a value is a slip, correct it.',
  }));
}

function betweenMixtures(tests: readonly Test[]): Problem[] {
  const between = tests.filter(({ model }) => model.correlated === 'mixture');
  return between.slice(0, 1).map(() => ({
    message: `Each mixture holds one condition and no reference channel, so mixtures are the replicates in ${namesOf(between)}.`,
    remedy:
      'That has little power, and any difference in labelling or measuring that follows the conditions passes for biology. A reference channel in each mixture avoids both.',
  }));
}

/** Fails if no question can be answered, or if a covariate is what keeps one from it. */
export function checkEstimable(
  { tests }: Models,
  terms: Terms,
  correlatable: readonly CorrelatedBlock[],
  hasReferences: boolean,
): Problem[] {
  const estimable = tests.filter(({ isEstimable }) => isEstimable);
  const warnings = [
    ...largeConfounding(estimable, terms),
    ...fewCrossingSubjects(estimable, terms),
    ...betweenMixtures(estimable),
  ];
  const lost = tests.filter(({ isEstimable }) => !isEstimable);
  if (lost.length === 0) return warnings;
  const isOnlyUnreplicated = ({ model, contrast }: Test): boolean =>
    !Number.isNaN(completeFit(model).unscaledVariance(contrast));
  if (estimable.length === 0 && lost.some(isOnlyUnreplicated)) fail(NO_REPLICATION);
  const estimableWith = (simpler: Terms, some = lost, blocks = correlatable): Test[] => {
    const retried = chooseModels(
      simpler,
      some.map(({ question }) => question),
      blocks,
    );
    return some.filter((_, at) => retried.tests[at].isEstimable);
  };
  const byCovariates = terms.covariates.length > 0 ? estimableWith({ ...terms, covariates: [] }) : [];
  if (byCovariates.length > 0)
    fail(
      covariateProblem(
        byCovariates,
        terms,
        (simpler) => estimableWith(simpler, byCovariates).length === byCovariates.length,
      ),
    );
  const isPairingToBlame = estimableWith({ ...terms, paired: false }, lost, []).length === lost.length;
  const problem = blockProblem(lost, isPairingToBlame, hasReferences);
  return estimable.length === 0 ? fail(problem) : [problem, ...warnings];
}
