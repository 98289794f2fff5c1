import { type TemplateResult, html, nothing } from 'lit';
import { problemsOf } from '../../common/problems.ts';
import { listed, naturalOrder } from '../../common/text.ts';
import { attributeNames, describedSamples, levelsOf, valuesOf } from '../../core/design/attributes.ts';
import { checkSettings } from '../../core/design/checks.ts';
import { areCrossed, factorsOf } from '../../core/design/factors.ts';
import { asNumbers, likelyKind } from '../../core/guess/numbers.ts';
import type { AttributeKind } from '../../core/model/questions.ts';
import { type Design, withoutConditions } from '../../core/model/samples.ts';
import type { Settings } from '../../core/model/settings.ts';
import { planModels } from '../../core/pipeline/steps/group/modelling.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { type Choice, type Content, checkbox, messages, select } from '../shared/parts.ts';

const KINDS: readonly Choice<AttributeKind>[] = [
  { value: 'number', text: 'A quantity, like age' },
  { value: 'category', text: 'Names of groups, like batches' },
];

/** What the analysis will say of this model. The bar at the bottom has what is wrong with the settings themselves. */
export function modelMessages(design: Design, settings: Settings): Content {
  const isPlain = settings.covariates.length === 0 && settings.asks.every(({ kind }) => kind === 'all-pairs');
  if (isPlain || checkSettings(settings, design).length > 0) return nothing;
  try {
    return messages('warning', planModels(design, settings).warnings);
  } catch (error) {
    return messages('error', problemsOf(error, 'Checking the model'));
  }
}

export function covariatesCard({ design, settings: { covariates, excluded } }: Study): Content {
  const samples = describedSamples(withoutConditions(design, excluded));
  const factors = factorsOf(samples);
  // What makes the conditions is no covariate. Any other attribute that follows them is offered, so that the user learns why not.
  const makesConditions = (name: string): boolean =>
    factors.some((own) => own.name === name && factors.some((other) => areCrossed(own, other))) ||
    samples.every((sample) => valuesOf([sample], name)[0] === sample.condition);
  const offered = attributeNames(samples).filter(
    (name) => levelsOf(valuesOf(samples, name)).length > 1 && !makesConditions(name),
  );
  const names = [...new Set([...offered, ...covariates.map(({ attribute }) => attribute)])];
  if (names.length === 0) return nothing;
  const entry = (attribute: string): TemplateResult => {
    const values = valuesOf(samples, attribute);
    const chosen = covariates.find((own) => own.attribute === attribute);
    const rest = covariates.filter((own) => own !== chosen);
    const set = (kind?: AttributeKind): void =>
      workspace.editSettings('change the covariates', {
        covariates: kind ? [...rest, { attribute, kind }] : rest,
      });
    const isInDoubt =
      chosen && (chosen.kind === 'number' || (levelsOf(values).length > 2 && asNumbers(values)));
    return html`<div>
      ${checkbox(attribute, chosen !== undefined, (isOn) => set(isOn ? likelyKind(attribute, values) : undefined), listed(levelsOf(values).sort(naturalOrder), 4))}
      ${isInDoubt ? html`<div class="indented">${select(`The numbers of ${attribute} are`, KINDS, chosen.kind, set)}</div>` : nothing}
    </div>`;
  };
  return html`<fieldset class="card">
    <legend>Adjust for</legend>
    <p class="muted">
      Tick what differs between samples and is not what you are asking about, such as a batch or age.
    </p>
    <div class="columns">${names.map(entry)}</div>
  </fieldset>`;
}
