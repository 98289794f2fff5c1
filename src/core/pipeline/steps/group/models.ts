// The linear models of a design, and which of them answers each question.

import { Numbering, unique } from '../../../../common/collections.ts';
import { attributeOf } from '../../../design/attributes.ts';
import { asNumbers } from '../../../guess/numbers.ts';
import {
  type CorrelatedBlock,
  type Covariate,
  type Question,
  type Trend,
  conditionsIn,
} from '../../../model/questions.ts';
import { median, withoutMissing } from '../../../stats/descriptive.ts';
import { type Contrast, type DesignMatrix, allPairs, difference } from '../../../stats/design-matrix.ts';
import { LinearModel } from '../../../stats/linear-model.ts';
import type { Sampling } from './sampling.ts';

export type Columns = Pick<Sampling, 'samples' | 'references'>;

/** What every model of an analysis has. */
export interface Terms extends Columns {
  readonly conditions: readonly string[];
  readonly paired: boolean;
  readonly covariates: readonly Covariate[];
  /** There are too few replicates for a test, and only the estimates are wanted. */
  readonly isDescriptive?: boolean;
}

/** How one model departs from the plain one, which has a coefficient for each condition. */
export interface Variant {
  readonly correlated?: CorrelatedBlock;
  readonly trend?: Trend;
  /** The conditions' coefficients are their means, so no block may take up the common level. */
  readonly keepsLevel?: boolean;
}

export interface Model extends Variant {
  readonly design: DesignMatrix;
}

/** A question, and how it is put to a model. */
export interface Test {
  readonly question: Question;
  readonly model: Model;
  readonly contrast: Contrast;
  /** Whether the design could answer it if no value were missing. */
  readonly isEstimable: boolean;
  /** The share of its information that lies within subjects; 1 without pairing. */
  readonly withinShare: number;
}

export interface Models {
  /** A coefficient for each condition, and a fixed effect for each mixture and subject. */
  readonly plain: Model;
  /** The one that the F-test comes from: the plain one, unless another links more conditions. */
  readonly overall: Model;
  /** The one whose residuals say how precise the values are. */
  readonly ofPrecision: Model;
  readonly tests: readonly Test[];
}

/** Centred on the median, so that neither the size of a date nor one stray value costs precision. A missing one counts as the centre. */
export function centred(values: readonly number[]): number[] {
  const centre = median(withoutMissing(values));
  return values.map((value) => value - centre || 0);
}

export function numbersOf({ samples }: Columns, attribute: string): number[] {
  return centred(asNumbers(samples.map((sample) => attributeOf(sample, attribute)))?.values ?? []);
}

/** A column for each level, with a mean of zero. The conditions' coefficients are then means over the levels. */
function centredIndicators(levels: readonly number[]): number[][] {
  return unique(levels).map((level) => {
    const share = levels.filter((other) => other === level).length / levels.length;
    return levels.map((other) => Number(other === level) - share);
  });
}

/** The coefficients are the numeric covariates, the references' pools, and then the conditions or a trend's series and slope. */
export function buildModel(terms: Terms, variant: Variant = {}): Model {
  const { samples, references, conditions, paired } = terms;
  const { correlated, trend, keepsLevel } = variant;
  const covariates = terms.covariates.filter(({ attribute }) => attribute !== trend?.attribute);
  const pools = unique(references.map(({ pool }) => pool));
  const column = (ofSamples: readonly number[]): number[] => [...ofSamples, ...references.map(() => 0)];
  const levels = (values: readonly string[]): number[] => {
    const numbering = new Numbering<string>();
    return [...values.map((value) => numbering.of(value)), ...references.map(() => -1)];
  };
  const groupOf = trend?.series ?? [...conditions.keys()];
  const groups = unique(groupOf).map((group) =>
    column(samples.map(({ condition }) => Number(groupOf[condition] === group))),
  );
  const numeric = covariates
    .filter(({ kind }) => kind === 'number')
    .map(({ attribute }) => column(numbersOf(terms, attribute)));
  const categories = covariates
    .filter(({ kind }) => kind === 'category')
    .map(({ attribute }) => levels(samples.map((sample) => attributeOf(sample, attribute))));
  const adjusted = [
    ...numeric,
    ...(keepsLevel ? categories.flatMap(centredIndicators) : []),
    ...pools.map((name) => [...samples.map(() => 0), ...references.map(({ pool }) => Number(pool === name))]),
    ...(trend ? groups : []),
  ];
  const columns = [...adjusted, ...(trend ? [column(centred(trend.values))] : groups)];
  const rows = samples.length + references.length;
  const mixtures = [...samples, ...references].map(({ mixture }) => mixture);
  const subjects = levels(samples.map(({ subject }) => subject));
  const blocks = [
    correlated === 'mixture' ? mixtures.map(() => 0) : mixtures,
    ...(paired && correlated !== 'subject' ? [subjects] : []),
    ...categories,
  ];
  const values = new Float64Array(rows * columns.length);
  columns.forEach((cells, at) => cells.forEach((value, row) => (values[row * columns.length + at] = value)));
  // A reference has no subject, so it gets a level that it shares with nothing.
  const subjectLevels = subjects.map((subject, at) => (subject < 0 ? -1 - at : subject));
  const correlatedLevels = correlated === 'mixture' ? mixtures : subjectLevels;
  return {
    ...variant,
    design: {
      matrix: { rows, columns: columns.length, values },
      firstTested: adjusted.length,
      blocks: keepsLevel ? [] : blocks,
      keepsLevel,
      correlated: correlated && { levels: correlatedLevels, correlation: 0 },
    },
  };
}

export function contrastOf({ weights, trend }: Question, { design }: Model): Contrast {
  return (trend ? [1] : weights).flatMap((weight, at) =>
    weight === 0 ? [] : { coefficient: design.firstTested + at, weight },
  );
}

export function pairContrasts({ design: { matrix, firstTested } }: Model): Contrast[] {
  return allPairs(matrix.columns - firstTested).map((pair) => difference(pair, firstTested));
}

/** The model as it fits a protein with no value missing. */
export function completeFit({ design, trend }: Model): LinearModel {
  return new LinearModel(design).fit(
    Float64Array.from({ length: design.matrix.rows }, (_, at) => (Number.isNaN(trend?.values[at]) ? NaN : 0)),
  );
}

/** With less of its information within subjects, a question is one between them. */
const LEAST_WITHIN_SHARE = 0.25;

export const canEstimate = (fit: LinearModel, contrast: Contrast): boolean =>
  fit.residualDf > 0 && !Number.isNaN(fit.unscaledVariance(contrast));

/**
 * Each question gets the plain model if that can answer it, because comparing a subject with itself assumes the
 * least. Otherwise, or if little of its information lies within subjects, it gets the first model that can answer
 * it by treating a block of `correlatable` as a correlation instead of as fixed effects.
 */
export function chooseModels(
  terms: Terms,
  questions: readonly Question[],
  correlatable: readonly CorrelatedBlock[],
): Models {
  const built: { model: Model; fit: LinearModel }[] = [];
  const prepare = (
    correlated?: CorrelatedBlock,
    trend?: Trend,
    keepsLevel?: true,
  ): (typeof built)[number] => {
    const known = built.find(
      ({ model }) =>
        model.correlated === correlated && model.trend === trend && model.keepsLevel === keepsLevel,
    );
    if (known) return known;
    const model = buildModel(terms, { correlated, trend, keepsLevel });
    built.push({ model, fit: completeFit(model) });
    return built[built.length - 1];
  };
  /**
   * The plain model, and each correlated one whose correlation can be estimated. That needs residual degrees of
   * freedom between the blocks and, if any block has several samples, within them too.
   */
  const candidates = (trend?: Trend): typeof built => {
    const plain = prepare(undefined, trend);
    const others = correlatable.map((block) => prepare(block, trend));
    const canCorrelate = ({ model, fit }: typeof plain): boolean =>
      fit.residualDf > plain.fit.residualDf &&
      (plain.fit.residualDf > 1 ||
        unique(model.design.correlated?.levels ?? []).length === model.design.matrix.rows);
    return [plain, ...others.filter(canCorrelate)];
  };
  const isReplicated = ({ correlated }: Model, question: Question): boolean =>
    !correlated ||
    question.trend !== undefined ||
    conditionsIn(question).every(
      (condition) =>
        unique(terms.samples.flatMap((sample) => (sample.condition === condition ? sample[correlated] : [])))
          .length > 1,
    );
  const tests = questions.map((question): Test => {
    if (question.kind === 'zero') {
      const { model, fit } = prepare(
        correlatable.includes('subject') ? 'subject' : undefined,
        undefined,
        true,
      );
      const contrast = contrastOf(question, model);
      return { question, model, contrast, isEstimable: canEstimate(fit, contrast), withinShare: 1 };
    }
    const all = candidates(question.trend);
    const variance = ({ model, fit }: (typeof built)[number]): number =>
      fit.unscaledVariance(contrastOf(question, model));
    const bySubject = correlatable.includes('subject') ? prepare('subject', question.trend) : all[0];
    const withinShare = variance(bySubject) / variance(all[0]) || 0;
    const chosen = (withinShare < LEAST_WITHIN_SHARE ? [...all.slice(1), all[0]] : all).find(
      ({ model, fit }) =>
        (terms.isDescriptive
          ? !Number.isNaN(variance({ model, fit }))
          : canEstimate(fit, contrastOf(question, model))) && isReplicated(model, question),
    );
    const { model } = chosen ?? all[0];
    return {
      question,
      model,
      contrast: contrastOf(question, model),
      isEstimable: chosen !== undefined,
      withinShare,
    };
  });
  const [plain, ...others] = candidates();
  const testedDf = ({ fit }: typeof plain): number => (fit.residualDf > 0 ? fit.testedDf : 0);
  const overall = others.find((other) => testedDf(other) > testedDf(plain)) ?? plain;
  const ofPrecision = [plain, overall].find(({ fit }) => fit.residualDf > 0)?.model;
  return {
    plain: plain.model,
    overall: overall.model,
    ofPrecision: ofPrecision ?? tests.find(({ isEstimable }) => isEstimable)?.model ?? plain.model,
    tests,
  };
}
