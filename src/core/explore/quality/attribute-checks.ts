// Warns of sample attributes that explain a leading principal component but are not in the model.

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

/** A component is leading from this share of the variance on. An attribute must explain `EXPLAINING_SHARE` of it. */
const LEADING_SHARE = 0.1;
const EXPLAINING_SHARE = 0.3;
/** The significance level, Bonferroni-corrected over all attributes and components. */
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
    const including = new LinearModel(
      buildModel({ ...terms, covariates: [...terms.covariates, covariate] }, variant).design,
    );
    // An attribute that is constant within each subject or mixture has only those as its replicates, so one sample
    // of each counts.
    const blocks = [
      ...groupBy(samples.keys(), (at) => (correlatedBlock ? samples[at][correlatedBlock] : at)).values(),
    ];
    const isConstantInBlocks = blocks.every((block) => block.every((at) => values[at] === values[block[0]]));
    const counted = new Set(isConstantInBlocks ? blocks.map(([first]) => first) : samples.keys());
    const found = leading.flatMap((component) => {
      const y = Float64Array.from(scores, (score, sample) =>
        values[sample] && counted.has(sample) ? score[component] : NaN,
      );
      const [before, after] = [without.fit(y), including.fit(y)];
      const gain = before.residualSquares - after.residualSquares;
      const df = before.residualDf - after.residualDf;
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
