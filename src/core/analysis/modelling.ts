// From a design and its settings to the models. It needs no measurements, so the page can say at once what is wrong.

import { unique } from '../collections.ts';
import { type Design, referencesOf, withoutConditions } from '../design/design.ts';
import { joinRepeatedMixtures, withMixtures } from '../design/mixtures.ts';
import { analysedDesign, attributeWarnings, lacksReplicates } from '../design/question-checks.ts';
import { questionsOf } from '../design/questions.ts';
import { areMixturesReplicates, neededReferences } from '../design/references.ts';
import type { Settings } from '../design/settings.ts';
import type { Problem } from '../problems.ts';
import { planColumns } from '../quant/sampling.ts';
import { checkEstimable } from './confounding.ts';
import { type CorrelatedBlock, type Models, type Terms, chooseModels } from './model.ts';

export interface Modelling extends Terms {
  /** What takes part. */
  readonly design: Design;
  readonly models: Models;
  /** References that take no part, because no comparison needs them. */
  readonly idleReferences: readonly string[];
  readonly warnings: readonly Problem[];
}

/** The settings have passed `checkSettings`. */
export function planModels(given: Design, settings: Settings): Modelling {
  const whole = { ...given, assignments: withMixtures(given.assignments) };
  const included = analysedDesign(whole, settings);
  const joined = { ...included, assignments: joinRepeatedMixtures(included.assignments) };
  const needed = neededReferences(joined);
  const idleReferences = referencesOf(joined).filter((name) => !needed.includes(name));
  const design = withoutConditions(joined, idleReferences);

  const { conditions, paired } = design;
  const { samples, references } = planColumns(design);
  const terms = {
    samples,
    references,
    conditions,
    paired,
    covariates: settings.covariates,
    isDescriptive: lacksReplicates(design, settings),
  };
  const described = samples.map((sample) => ({ ...sample, condition: conditions[sample.condition] }));
  const hasRepeats = paired && unique(samples.map(({ subject }) => subject)).length < samples.length;
  const correlatable: CorrelatedBlock[] =
    settings.methodVersion === 1
      ? []
      : [
          ...(hasRepeats ? (['subject'] as const) : []),
          ...(areMixturesReplicates(design) ? (['mixture'] as const) : []),
        ];
  const models = chooseModels(terms, questionsOf(settings.asks, described, conditions), correlatable);
  const warnings = [
    ...attributeWarnings(whole, settings),
    ...checkEstimable(models, terms, correlatable, referencesOf(joined).length > 0),
  ];
  return { ...terms, design, models, idleReferences, warnings };
}
