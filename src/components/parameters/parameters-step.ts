import { type TemplateResult, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { plural } from '../../common/text.ts';
import { isSummarised } from '../../core/model/measurements.ts';
import { referencesOf, replicatesOf } from '../../core/model/samples.ts';
import {
  ALL_SETTINGS,
  type PresetName,
  type Setting,
  type SettingKey,
  presetOf,
  presetSettings,
} from '../../core/model/settings.ts';
import { REFERENCE_COLOUR, conditionColour } from '../../figures/colours.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement } from '../shared/element.ts';
import { type Choice, type Content, checkbox, plainChoice, radios, select, swatch } from '../shared/parts.ts';
import { undoButtons } from '../shared/undo-buttons.ts';
import { covariatesCard, modelMessages } from './covariates-card.ts';
import { normaliseToField, pullDownFields } from './pull-down-fields.ts';
import './questions-card.ts';
import { settingField } from './setting-field.ts';

const PRESET_CHOICES: readonly Choice<PresetName | undefined>[] = [
  { value: 'default', text: 'Default', help: 'The most accurate on real spike-ins.' },
  { value: 'limma', text: 'Plain limma', help: 'Median polish and an unweighted test, with no guard.' },
  {
    value: 'proteosign',
    text: 'Like ProteoSign',
    help: 'The nearest to the original. It gives many more false calls.',
  },
];

const NO_MINIMUM = html`<div class="field">
  <span>Minimum peptides</span>
  <small>Does not apply: the file has no peptide counts.</small>
</div>`;

/** A setting's field. It is left out where the setting does not apply, and its help follows the other settings. */
function fieldFor(study: Study, key: SettingKey): Content {
  const { settings, dataset } = study;
  const isPooled = settings.counting === 'proteosign';
  if (key === 'summarisation' && isSummarised(dataset)) return nothing;
  if (key === 'normalisation') return html`${settingField(settings, key)}${normaliseToField(study)}`;
  if (key === 'seed' && settings.imputation !== 'downshift') return nothing;
  if (key === 'minPeptides' && dataset.sites)
    return [
      dataset.sites.localisation === 'given' ? settingField(settings, 'minLocalisation') : nothing,
      workspace.proteome?.dataset?.countsPeptides
        ? settingField(settings, key, { help: 'Of a protein in the total proteome. Sites need none.' })
        : nothing,
    ];
  if (key === 'minPeptides' && !dataset.countsPeptides) return NO_MINIMUM;
  const help =
    key === 'minPeptides'
      ? isPooled && 'Added up over the replicates.'
      : key === 'minBioreps' &&
        (isPooled
          ? 'Over all conditions together.'
          : settings.imputation !== 'none' && 'With imputation, in one of the conditions compared.');
  return settingField(settings, key, help ? { help } : {});
}

const fieldsOf = (study: Study, section: Setting['section']): Content[] =>
  ALL_SETTINGS.filter(([, declared]) => declared.section === section).map(([key]) => fieldFor(study, key));

@customElement('parameters-step')
export class ParametersStep extends PageElement {
  protected override readonly watched = [workspace];
  protected override readonly isSlow = workspace.isLarge;
  /** “Advanced” starts open if the method is not the default, so that this is not overlooked. */
  private readonly startsOpen =
    presetOf(workspace.project.plan.settings) !== 'default' ||
    workspace.project.plan.settings.normaliseTo.length > 0;

  override render(): Content {
    const { study } = workspace;
    if (!study) return nothing;
    const { settings } = study;
    return html`<div class="narrow">
      <div class="heading">
        <div>
          <h1>Parameters</h1>
          <p class="lead">The defaults suit most experiments.</p>
        </div>
        <div class="actions">${undoButtons(workspace)}</div>
      </div>
      <section class="card">
        <h2>Experiment</h2>
        <div class="columns">${fieldsOf(study, 'experiment')}</div>
      </section>
      ${this.renderConditions(study)}
      <questions-card .study=${study}></questions-card>
      ${covariatesCard(study)}
      ${guard([study.design, settings.asks, settings.covariates, settings.excluded, settings.minBioreps], () => modelMessages(study.design, settings))}
      <section class="card">
        <h2>Which ${study.dataset.sites ? 'sites' : 'proteins'} to test</h2>
        <div class="columns">${fieldsOf(study, 'minima')}</div>
        <hr />
        ${this.renderFilter(study)}
      </section>
      <details class="card" ?open=${this.startsOpen}>
        <summary>Advanced</summary>
        <fieldset class="options">
          <legend>Preset</legend>
          ${radios('preset', PRESET_CHOICES, presetOf(settings), (name) => workspace.editSettings('choose a preset', presetSettings(name ?? 'default')))}
        </fieldset>
        ${fieldsOf(study, 'method')}
        <fieldset>
          <legend>The test</legend>
          ${fieldsOf(study, 'test')}
        </fieldset>
      </details>
    </div>`;
  }

  private renderConditions(study: Study): TemplateResult {
    const { design, settings } = study;
    const { excluded } = settings;
    const include = (name: string, isIncluded: boolean): void =>
      workspace.editSettings('select conditions', {
        excluded: isIncluded ? excluded.filter((other) => other !== name) : [...excluded, name],
      });
    const box = (name: string, colour: string, help: string): TemplateResult =>
      checkbox(html`${swatch(colour)}${name}`, !excluded.includes(name), (isOn) => include(name, isOn), help);
    return html`<fieldset class="card">
      <legend>Conditions to compare</legend>
      <p class="muted">Conditions that you leave out take no part in the analysis.</p>
      <div class="columns">
        ${[...replicatesOf(design)].map(([name, bioreps], index) => box(name, conditionColour(index), plural(bioreps.length, 'biological replicate')))}
        ${referencesOf(design).map((name) => box(name, REFERENCE_COLOUR, 'Reference channel: links mixtures where needed'))}
      </div>
      ${pullDownFields(study)}
    </fieldset>`;
  }

  private renderFilter({ design, settings }: Study): TemplateResult {
    const { filterOn, filterLabel } = settings;
    const compared = design.conditions.filter((name) => !settings.excluded.includes(name));
    const labels = [
      ...(compared.includes(filterLabel) ? [] : [{ value: filterLabel, text: 'Choose…', disabled: true }]),
      ...compared.map(plainChoice),
    ];
    return html`${settingField(settings, 'filterOn')}
    ${
      filterOn
        ? html`<div class="columns indented">
            ${select('Label to filter', labels, filterLabel, (value) => workspace.editSettings('change the filter label', { filterLabel: value }))}
            ${settingField(settings, 'filterLevel')}
          </div>`
        : nothing
    }`;
  }
}
