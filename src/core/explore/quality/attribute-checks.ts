// Attributes that shape the data, but that the model knows nothing of.

import { groupBy, sumOf } from '../../../common/collections.ts';
import { quoted } from '../../../common/text.ts';
import { attributeNames, attributeOf } from '../../design/attributes.ts';
import { likelyKind } from '../../guess/numbers.ts';
import type { Advice, Results } from '../../model/results.ts';
import { buildModel } from '../../pipeline/steps/group/models.ts';
import { fUpperTail } from '../../stats/distributions.ts';
import { LinearModel } from '../../stats/linear-model.ts';
import { type Components, principalComponents } from './principal-components.ts';
import { comparableMatrix } from './views.ts';

/** A leading component has this share of the variance, and an attribute explains it with this share of the component's. */
const LEADING_SHARE = 0.1;
const EXPLAINING_SHARE = 0.3;
/** For all attributes and components together. */
const CHANCE = 0.01;

/** `components` are those of the values less all adjusted effects, if they are at hand. */
export function checkAttributes(results: Results, components?: Components): Advice[] {
  const { samples, conditions, paired, correlatedBlock, comparisons } = results;
  const modelled = [
    ...results.covariates.map(({ attribute }) => attribute),
    ...comparisons.map(({ trend }) => trend?.attribute),
  ];
  const names = attributeNames(samples).filter((name) => !modelled.includes(name));
  if (names.length === 0) return [];
  const { scores = [], explained = [] } =
    components ?? principalComponents(comparableMatrix(results, 'all')) ?? {};
  const leading = [...explained.keys()].filter((component) => explained[component] >= LEADING_SHARE);
  const terms = {
    samples,
    references: [],
    conditions,
    paired: paired && !correlatedBlock,
    covariates: results.covariates,
  };
  const variant = { correlated: correlatedBlock === 'mixture' ? correlatedBlock : undefined };
  const without = new LinearModel(buildModel(terms, variant).design);
  return names.flatMap((attribute) => {
    const values = samples.map((sample) => attributeOf(sample, attribute));
    const covariate = { attribute, kind: likelyKind(attribute, values) };
    const having = new LinearModel(
      buildModel({ ...terms, covariates: [...terms.covariates, covariate] }, variant).design,
    );
    // What is the same throughout a subject or mixture has only those as its replicates.
    const blocks = [
      ...groupBy(samples.keys(), (at) => (correlatedBlock ? samples[at][correlatedBlock] : at)).values(),
    ];
    const isOfBlocks = blocks.every((own) => own.every((at) => values[at] === values[own[0]]));
    const counted = new Set(isOfBlocks ? blocks.map(([first]) => first) : samples.keys());
    const found = leading.flatMap((component) => {
      const y = Float64Array.from(scores, (own, sample) =>
        values[sample] && counted.has(sample) ? own[component] : NaN,
      );
      const [before, after] = [without.fit(y), having.fit(y)];
      const [gain, df] = [
        before.residualSquares - after.residualSquares,
        before.residualDf - after.residualDf,
      ];
      const share = gain / sumOf([...counted].map((at) => scores[at][component] ** 2));
      const isClear =
        share >= EXPLAINING_SHARE &&
        Math.min(df, after.residualDf) > 0 &&
        fUpperTail(gain / df / (after.residualSquares / after.residualDf), df, after.residualDf) <
          CHANCE / (names.length * leading.length);
      return isClear ? { component, share } : [];
    });
    return found.slice(0, 1).map(({ component, share }) => ({
      message: `${quoted(attribute)} is not in the model, but explains ${Math.round(100 * share)}% of principal component ${component + 1}, which holds ${Math.round(100 * explained[component])}% of the variance.`,
      remedy: 'Adjust for it, unless it is itself an effect of the conditions.',
      adjustFor: covariate,
    }));
  });
}
