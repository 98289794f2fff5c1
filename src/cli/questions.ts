// The flags that say what makes the conditions, what is adjusted for, and what is compared.

import { quoted, tidy } from '../common/text.ts';
import { attributeNames, describedSamples, findAttribute, valuesOf } from '../core/design/attributes.ts';
import { parseContrast } from '../core/design/contrast-text.ts';
import { conditionsFromAttributes } from '../core/design/edits/attributes.ts';
import { factorsOf } from '../core/design/factors.ts';
import type { Experiment, Plan } from '../core/design/layout.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import { likelyKind } from '../core/guess/numbers.ts';
import {
  AGAINST_ZERO,
  ALL_PAIRS,
  ATTRIBUTE_KINDS,
  type QuestionChoice,
  CONDITION,
  type Covariate,
} from '../core/model/questions.ts';
import { type Design, withoutConditions } from '../core/model/samples.ts';
import type { Settings } from '../core/model/settings.ts';
import { type FlagValues, SWITCH, TEXT, TEXTS, usageError, warn } from './arguments.ts';

export const QUESTION_OPTIONS = {
  condition: TEXTS,
  covariate: TEXTS,
  'all-pairs': SWITCH,
  control: TEXT,
  contrast: TEXTS,
  factor: TEXTS,
  trend: TEXTS,
  'trend-by': TEXTS,
  'against-zero': SWITCH,
  'invert-ratio': TEXTS,
  'pull-down': TEXT,
  bait: TEXTS,
  'normalise-to': TEXTS,
} as const;

type Flags = FlagValues<typeof QUESTION_OPTIONS>;

function parseBait(typed: string): [condition: string, bait: string] {
  const [, condition, bait] =
    /^(.+)=([^=]+)$/.exec(typed) ??
    usageError('--bait needs CONDITION=GENE, or an accession in place of the gene.');
  return [tidy(condition), tidy(bait)];
}

/** These are known before the files are read, because a pull-down takes the raw intensities. */
export function pullDownSettings(flags: Flags): Partial<Settings> {
  return {
    ...(flags['pull-down'] !== undefined && { pullDownControl: tidy(flags['pull-down']) }),
    ...(flags.bait && { baits: flags.bait.map(parseBait) }),
    ...(flags['normalise-to'] && { normaliseTo: flags['normalise-to'].map(tidy) }),
  };
}

export function withConditionFlags(plan: Plan, experiment: Experiment, { condition }: Flags): Plan {
  if (!condition) return plan;
  const known = [...attributeNames(resolveDesign(plan.layout, experiment).assignments), CONDITION];
  const made = conditionsFromAttributes(
    plan,
    experiment,
    condition.map((name) => findAttribute(name, known)),
  );
  warn(made.warnings);
  return made.plan;
}

/** Any question flag replaces all questions of a parameters file, and any --covariate all its covariates. */
export function withQuestionFlags(settings: Settings, design: Design, flags: Flags): Settings {
  const known = attributeNames(design.assignments);
  const covariateOf = (typed: string): Covariate => {
    const stated = ATTRIBUTE_KINDS.find((kind) => typed.endsWith(`:${kind}`));
    const attribute = findAttribute(stated ? typed.slice(0, -stated.length - 1) : typed, known);
    const samples = describedSamples(withoutConditions(design, settings.excluded));
    const kind = stated ?? likelyKind(attribute, valuesOf(samples, attribute));
    if (!stated) console.error(`Adjusting for ${attribute} as a ${kind}.`);
    return { attribute, kind };
  };
  if (flags.factor && flags.factor.length !== 2)
    usageError('--factor is needed twice, once for each of two factors.');
  const [first, second] = (flags.factor ?? []).map((name) => findAttribute(name, known));
  const factorial: QuestionChoice[] = [
    { kind: 'effect', factor: first, across: second },
    { kind: 'effect', factor: second, across: first },
    { kind: 'interaction', factor: second, across: first },
  ];
  const by = (flags['trend-by'] ?? []).map((name) => findAttribute(name, known));
  if (by.length > 0 && !flags.trend) usageError('--trend-by needs --trend.');
  const factors = factorsOf(describedSamples(design)).map(({ name }) => name);
  for (const name of by.filter((other) => !factors.includes(other)))
    usageError(
      `--trend-by needs a column that is the same within each condition. For ${quoted(name)}, use --covariate.`,
    );
  const control = flags.control ?? (flags['pull-down'] || undefined);
  for (const [name] of flags.bait ? settings.baits : [])
    if (!design.conditions.includes(name)) usageError(`--bait names ${quoted(name)}, which is no condition.`);
  const questions: QuestionChoice[] = [
    ...(flags['all-pairs'] ? [ALL_PAIRS] : []),
    ...(control === undefined ? [] : [{ kind: 'control', control: tidy(control) } as const]),
    ...(flags.factor ? factorial : []),
    ...(flags.contrast ?? []).map((text) => parseContrast(text, design.conditions)),
    ...(flags.trend ?? []).map((name): QuestionChoice => ({
      kind: 'trend',
      attribute: findAttribute(name, [...known, CONDITION]),
      by,
    })),
    ...(flags['against-zero'] ? [AGAINST_ZERO] : []),
  ];
  const covariates = flags.covariate?.map(covariateOf) ?? settings.covariates;
  return {
    ...settings,
    covariates: [...new Map(covariates.map((covariate) => [covariate.attribute, covariate])).values()],
    asks: questions.length > 0 ? questions : settings.asks,
    invertedRatios: flags['invert-ratio']?.map(tidy) ?? settings.invertedRatios,
  };
}
