// The usual shapes of an experiment, as assignments.

import { range } from '../../src/common/collections.ts';
import type { Assignment } from '../../src/core/model/samples.ts';

export const TMT_PRO_TAGS =
  '126 127N 127C 128N 128C 129N 129C 130N 130C 131N 131C 132N 132C 133N 133C 134N'.split(' ');

export interface Repeats {
  readonly techreps?: number;
  readonly fractions?: number;
  /** Proteome Discoverer keeps the extension in a raw file's name. */
  readonly extension?: string;
}

export const fromOne = (count: number): number[] => range(count).map((index) => index + 1);

type Content = Pick<Assignment, 'label' | 'condition' | 'biorep' | 'role' | 'subject'>;

/** The raw files of one label-free sample or labelled mixture. */
function injections(
  name: string,
  contents: readonly Content[],
  { techreps = 1, fractions = 1, extension = '' }: Repeats,
): Assignment[] {
  return fromOne(techreps).flatMap((techrep) =>
    fromOne(fractions).flatMap((fraction) => {
      const rawFile = `simulated_${name}${techreps > 1 ? `_inj${techrep}` : ''}${fractions > 1 ? `_F${fraction}` : ''}${extension}`;
      return contents.map((content) => ({ rawFile, ...content, techrep, fraction }));
    }),
  );
}

export function labelFreeDesign(
  conditions: readonly string[],
  bioreps: number,
  repeats: Repeats = {},
): Assignment[] {
  return conditions.flatMap((condition) =>
    fromOne(bioreps).flatMap((biorep) =>
      injections(`${condition}_rep${biorep}`, [{ label: '', condition, biorep }], repeats),
    ),
  );
}

/** A mixture for each biological replicate. In the `swapped` ones, the labels are in reverse order. */
export function metabolicDesign(
  labels: readonly string[],
  conditions: readonly string[],
  bioreps: number,
  swapped: readonly number[],
  repeats: Repeats = {},
): Assignment[] {
  return fromOne(bioreps).flatMap((biorep) => {
    const order = swapped.includes(biorep) ? labels.toReversed() : labels;
    return injections(
      `rep${biorep}`,
      conditions.map((condition, at) => ({ label: order[at], condition, biorep })),
      repeats,
    );
  });
}

/**
 * Each mixture is a word for each label: a condition, `condition:subject`, `R` for the reference, or `-` for nothing.
 * Every sample is a biological replicate of its own.
 */
export function mixedDesign(
  labels: readonly string[],
  mixtures: readonly string[],
  repeats: Repeats = {},
): Assignment[] {
  const counts = new Map<string, number>();
  return mixtures.flatMap((mixture, index) => {
    const contents = mixture.split(' ').flatMap((word, at): Content[] => {
      const [condition, subject] = word.split(':');
      const label = labels[at];
      if (condition === '-') return [];
      if (condition === 'R') return [{ label, condition: 'Pool', biorep: 1, role: 'reference' }];
      counts.set(condition, (counts.get(condition) ?? 0) + 1);
      return [{ label, condition, biorep: counts.get(condition) ?? 1, subject }];
    });
    return injections(`mix${index + 1}`, contents, repeats);
  });
}

/** Each mixture holds `conditions[i]` in label i, every label a biological replicate of its own. */
export function isobaricDesign(
  labels: readonly string[],
  conditions: readonly string[],
  mixtures: number,
  repeats: Repeats = {},
): Assignment[] {
  const counts = new Map<string, number>();
  return fromOne(mixtures).flatMap((mixture) => {
    const contents = conditions.map((condition, at) => {
      const biorep = (counts.get(condition) ?? 0) + 1;
      counts.set(condition, biorep);
      return { label: labels[at], condition, biorep };
    });
    return injections(`mix${mixture}`, contents, repeats);
  });
}
