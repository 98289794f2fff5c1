// Whether the covariates and the questions fit the design.

import { duplicatesBy, groupsOf } from '../../common/collections.ts';
import { type Problem, ProblemError } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { asNumbers } from '../guess/numbers.ts';
import { comparesConditions } from '../model/questions.ts';
import { type Design, isReference, replicatesOf, withoutConditions } from '../model/samples.ts';
import type { Settings } from '../model/settings.ts';
import { type SampleWithCells, attributeOf, describedSamples, levelsOf, valuesOf } from './attributes.ts';
import { questionsOf } from './questions.ts';

function missingValueWarning(
  samples: readonly SampleWithCells[],
  attribute: string,
  scope: string,
): Problem[] {
  const without = samples.filter((sample) => attributeOf(sample, attribute) === '');
  if (without.length === 0) return [];
  const isMixed = without.some(({ cells }) => cells.some((cell) => attributeOf(cell, attribute)));
  const [has, is] = without.length > 1 ? ['have', 'are'] : ['has', 'is'];
  return [
    {
      message: `${plural(without.length, 'sample')} (${listed(without.map(({ name }) => quoted(name)))}) ${has} no ${isMixed ? 'single ' : ''}value of ${quoted(attribute)}, and ${is} left out ${scope}.`,
      remedy: isMixed
        ? 'Give all runs of a sample the same value.'
        : 'Fill the value in, under Sample attributes or in the sheet.',
    },
  ];
}

/** The design without the excluded conditions, and without the samples that lack a covariate. */
export function analysedDesign(
  design: Design,
  { excluded, covariates }: Pick<Settings, 'excluded' | 'covariates'>,
): Design {
  const included = withoutConditions(design, excluded);
  if (covariates.length === 0) return included;
  const kept = describedSamples(included).filter((sample) =>
    covariates.every(({ attribute }) => attributeOf(sample, attribute) !== ''),
  );
  const ids = new Set(kept.map(({ cells }) => cells[0].sampleId));
  return {
    ...included,
    assignments: included.assignments.filter((cell) => isReference(cell) || ids.has(cell.sampleId)),
    conditions: included.conditions.filter((name) => kept.some(({ condition }) => condition === name)),
  };
}

/** Warns of samples that lack a value, and of levels that look like typing errors. */
export function attributeWarnings(
  design: Design,
  { excluded, covariates, asks }: Pick<Settings, 'excluded' | 'covariates' | 'asks'>,
): Problem[] {
  const trends = asks.flatMap((choice) => (choice.kind === 'trend' ? choice.attribute : []));
  if (covariates.length + trends.length === 0) return [];
  const samples = describedSamples(withoutConditions(design, excluded));
  const categories = covariates.filter(({ kind }) => kind === 'category');
  return [
    ...covariates.flatMap(({ attribute }) => missingValueWarning(samples, attribute, 'of the analysis')),
    ...trends
      .filter((name) => !covariates.some(({ attribute }) => attribute === name))
      .filter((name) => valuesOf(samples, name).includes(''))
      .flatMap((name) => missingValueWarning(samples, name, 'of that trend')),
    ...categories.flatMap(({ attribute }): Problem[] => {
      const values = valuesOf(samples, attribute).filter(Boolean);
      const spelling = (level: string): string => level.toLowerCase().replace(/[\s._-]/g, '');
      const lookalikes = duplicatesBy(levelsOf(values), spelling).at(0);
      if (lookalikes) {
        const message = `${listed(lookalikes.map(quoted))} count as different values of ${quoted(attribute)}.`;
        return [{ message, remedy: 'If they are one, spell them alike.' }];
      }
      const lone = groupsOf(values, String).flatMap((same) => (same.length === 1 ? same : []));
      return lone.slice(0, 1).map(() => ({
        message: `In ${quoted(attribute)}, ${listed(lone.map(quoted))} ${lone.length > 1 ? 'each occur' : 'occurs'} in one sample only, which then adds nothing to any comparison.`,
        remedy: 'Check for a slip, or for a word among numbers.',
      }));
    }),
  ];
}

export function checkCovariates(design: Design, { excluded, covariates }: Settings): Problem[] {
  const samples = covariates.length > 0 ? describedSamples(withoutConditions(design, excluded)) : [];
  return covariates.flatMap(({ attribute, kind }) => {
    const values = valuesOf(samples, attribute);
    if (levelsOf(values).length === 0)
      return {
        message: `No sample has one value of ${quoted(attribute)}: it is missing, or differs between the sample's own runs.`,
        remedy:
          'Give each sample one, or do not adjust for it. Technical replicates are averaged before any adjustment.',
      };
    if (kind === 'category' || asNumbers(values)) return [];
    const wordsFirst = levelsOf(values).sort((a, b) => Number(!asNumbers([b])) - Number(!asNumbers([a])));
    return {
      message: `${quoted(attribute)} is adjusted for as a number, but its values (${listed(wordsFirst.map(quoted))}) are not all numbers in like units.`,
      remedy: 'Correct them, or adjust for it as a category.',
    };
  });
}

/** `design` comes from `analysedDesign`. */
export function checkQuestions(design: Design, { asks }: Settings): readonly Problem[] {
  if (asks.length === 0) return [{ message: 'No question is chosen.', remedy: 'Choose at least one.' }];
  try {
    questionsOf(asks, describedSamples(design), design.conditions);
    return [];
  } catch (error) {
    if (error instanceof ProblemError) return error.problems;
    throw error;
  }
}

/** Whether no two of the analysed conditions have the replicates for a test, so that there are fold changes alone. */
export function lacksReplicates(
  design: Design,
  { asks, counting, minBioreps }: Pick<Settings, 'asks' | 'counting' | 'minBioreps'>,
): boolean {
  const [most, second] = [...replicatesOf(design).values()].map(({ length }) => length).sort((a, b) => b - a);
  const allowsSingle = minBioreps < 2 || counting === 'proteosign';
  return asks.every(comparesConditions) && (allowsSingle ? most : second) < 2;
}
