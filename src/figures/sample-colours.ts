// The colours of a comparison's two sides, and of the samples by condition or by an attribute.

import { largest, unique } from '../common/collections.ts';
import { capitalised, listed, naturalOrder } from '../common/text.ts';
import { attributeNames, attributeOf, levelsOf } from '../core/design/attributes.ts';
import type { Quality, Similarity } from '../core/explore/quality/quality.ts';
import { type Removal, adjustedEffects, removesMixtures } from '../core/explore/quality/views.ts';
import { asNumbers, likelyKind } from '../core/guess/numbers.ts';
import type { Results } from '../core/model/results.ts';
import { type LegendEntry, conditionLegend } from './canvas.ts';
import { DOWN, MISSING, NUMBERS, UP, conditionColour, ramp } from './colours.ts';
import type { ComparisonScene, Scene } from './figure.ts';

const MOST_LEGEND_ENTRIES = 24;

/** The colours of the proteins that are called up, and down. */
export function sideColours({ comparison, colours }: ComparisonScene): [string, string] {
  return comparison.kind === 'pair'
    ? [colours[comparison.numerator], colours[comparison.denominator]]
    : [UP, DOWN];
}

/** The same, each with the words for its call. */
export const sideLegend = (scene: ComparisonScene): LegendEntry[] =>
  sideColours(scene).map((colour, side) => ({
    text: capitalised(scene.comparison.sides[side].outcome),
    colour,
  }));

/** What the samples can be coloured by, besides their condition. */
export function colourings({ samples }: Results): string[] {
  const subjects = levelsOf(samples.map(({ subject }) => subject)).length;
  return unique([
    ...attributeNames(samples),
    ...(subjects > 0 && subjects < samples.length ? ['subject'] : []),
    ...(samples.some(({ mixture }) => mixture > 1) ? ['mixture'] : []),
  ]);
}

export function sampleColours(
  scene: Scene,
  shown: readonly number[],
): { colours: string[]; legend: LegendEntry[] } {
  const { samples, covariates } = scene.results;
  const name = scene.view?.colourBy;
  if (name === undefined) {
    const conditions = shown.map((sample) => samples[sample].condition);
    return {
      colours: conditions.map((condition) => scene.colours[condition]),
      legend: conditionLegend(
        scene,
        unique(conditions).sort((a, b) => a - b),
      ),
    };
  }
  const isAttribute = attributeNames(samples).includes(name);
  const values = samples.map((sample) =>
    isAttribute ? attributeOf(sample, name) : name === 'subject' ? sample.subject : String(sample.mixture),
  );
  const kind = isAttribute
    ? (covariates.find(({ attribute }) => attribute === name)?.kind ?? likelyKind(name, values))
    : 'category';
  const numbers = kind === 'number' ? asNumbers(values) : undefined;
  const missing = values.includes('') ? [{ text: 'no value', colour: MISSING }] : [];
  if (numbers) {
    const [low, high] = [-largest(numbers.values.map((value) => -value)), largest(numbers.values)];
    const colourOf = (value: number): string =>
      Number.isNaN(value) ? MISSING : ramp(NUMBERS, (value - low) / (high - low) || 0);
    const marks = unique([low, (low + high) / 2, high]).map((value) => ({
      text: `${name} ${Number(value.toPrecision(3))}${numbers.unit && ` ${numbers.unit}`}`,
      colour: colourOf(value),
    }));
    return {
      colours: shown.map((sample) => colourOf(numbers.values[sample])),
      legend: [...marks, ...missing],
    };
  }
  const levels = levelsOf(values).sort(naturalOrder);
  return {
    colours: shown.map((sample) =>
      values[sample] ? conditionColour(levels.indexOf(values[sample])) : MISSING,
    ),
    legend: [
      ...levels
        .slice(0, MOST_LEGEND_ENTRIES)
        .map((level, at) => ({ text: `${name} ${level}`, colour: conditionColour(at) })),
      ...missing,
    ],
  };
}

export const removalOf = ({ view, results }: Scene): Removal =>
  view?.isAdjusted && adjustedEffects(results).length > 0 ? 'all' : 'none';

/** Says what was taken out of the values, with a space before it. */
export function removalNote(scene: Scene, removal = removalOf(scene)): string {
  const mixtures = removesMixtures(scene.results)
    ? ' Offsets between mixtures are removed, and values alone in their mixture are left out.'
    : '';
  return removal === 'none'
    ? mixtures
    : `${mixtures} The effects of ${listed(adjustedEffects(scene.results))} are removed, which makes replicates look more alike than they are.`;
}

export const similarityIn = ({ view }: Scene, quality: Quality): Similarity =>
  (view?.isAdjusted && quality.adjusted) || quality;
