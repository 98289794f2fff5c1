import type { Experiment, Layout } from '../design/layout.ts';
import { type Suggestion, suggestDesign } from './design.ts';

/**
 * A design guessed from the names, while the user has entered nothing. None for isobaric data, where names cannot say
 * which sample a tag holds.
 */
export function proposalFor(layout: Layout, experiment: Experiment): Suggestion | undefined {
  const isUntouched =
    layout.mode === 'table' &&
    layout.merges.length === 0 &&
    layout.rows.every(({ used, condition, biorep }) => used && condition === '' && biorep === null);
  const suggestion =
    isUntouched && experiment.experimentType !== 'IL' ? suggestDesign(experiment) : undefined;
  if (!suggestion || suggestion.isDoubtful) return undefined;
  return { ...suggestion, layout: { ...suggestion.layout, paired: layout.paired } };
}
