import { type TemplateResult, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { referencesOf, replicatesOf } from '../../core/design/design.ts';
import { PRESETS, presetOf } from '../../core/design/presets.ts';
import type { Settings } from '../../core/design/settings.ts';
import { parseThreshold, parseWhole } from '../../core/params/values.ts';
import { plural } from '../../core/text.ts';
import { REFERENCE_COLOUR, conditionColour } from '../../figures/colours.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement, valueOf } from '../shared/element.ts';
import '../shared/number-field.ts';
import { type Choice, type Content, checkbox, radios, select, swatch } from '../shared/parts.ts';
import { undoButtons } from '../shared/undo-buttons.ts';
import { covariatesCard, modelMessages } from './covariates-card.ts';
import {
  COUNTING_CHOICES,
  IMPUTATION_CHOICES,
  NORMALISATION_CHOICES,
  PRESET_CHOICES,
  SUMMARISATION_CHOICES,
  TEST_SWITCHES,
} from './method-choices.ts';
import './questions-card.ts';

const FILTER_LEVELS: readonly Choice<Settings['filterLevel']>[] = [
  { value: 'protein', text: 'Protein level', help: 'Drop proteins identified only by this label.' },
  { value: 'peptide', text: 'Peptide level', help: 'Drop every peptide seen only in this label.' },
];

const parseSeed = (text: string, what: string): number => parseWhole(text, what, 0);

function numberField(
  settings: Settings,
  key: 'minPeptides' | 'minBioreps' | 'pThreshold' | 'seed',
  label: string,
  help: string,
  parse: typeof parseSeed,
): TemplateResult {
  const edit = ({ detail }: CustomEvent<number>): void =>
    workspace.editSettings(`change ${label.toLowerCase()}`, { [key]: detail }, true);
  return html`<number-field
    label=${label}
    help=${help}
    .value=${settings[key]}
    .parse=${parse}
    @number=${edit}
  ></number-field>`;
}

function textField(settings: Settings, key: 'id' | 'description', label: string): TemplateResult {
  const edit = (event: Event): void =>
    workspace.editSettings(`change the ${key}`, { [key]: valueOf(event) }, true);
  return html`<label class="field"
    ><span>${label}</span><input autocomplete="off" .value=${settings[key]} @input=${edit}
  /></label>`;
}

function choiceGroup<
  Key extends 'summarisation' | 'normalisation' | 'imputation' | 'counting' | 'filterLevel',
>(settings: Settings, key: Key, legend: string, choices: readonly Choice<Settings[Key]>[]): TemplateResult {
  return html`<fieldset>
    <legend>${legend}</legend>
    ${radios(key, choices, settings[key], (value) => workspace.editSettings(`change ${legend.toLowerCase()}`, { [key]: value }))}
  </fieldset>`;
}

const NO_MINIMUM = html`<div class="field">
  <span>Minimum peptides</span>
  <small>Does not apply: the file has no peptide counts.</small>
</div>`;

@customElement('parameters-step')
export class ParametersStep extends PageElement {
  /** Settings that are not the defaults must not be out of sight. */
  private readonly startsOpen = presetOf(workspace.project.plan.settings) !== 'default';

  constructor() {
    super();
    this.watch(workspace);
  }

  protected override get isSlow(): boolean {
    return workspace.isLarge && !this.hasUpdated;
  }

  override render(): Content {
    const { study } = workspace;
    if (!study) return nothing;
    const { settings } = study;
    const isPooled = settings.counting === 'proteosign';
    const biorepsHelp = isPooled
      ? 'Over all conditions together.'
      : settings.imputation === 'none'
        ? 'In each of the conditions compared.'
        : 'With imputation, in one of the conditions compared.';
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
        <div class="columns">
          ${textField(settings, 'id', 'Experiment id')} ${textField(settings, 'description', 'Description')}
        </div>
      </section>
      ${this.renderConditions(study)}
      <questions-card .study=${study}></questions-card>
      ${covariatesCard(study)}
      ${guard([study.design, settings.asks, settings.covariates, settings.excluded, settings.minBioreps], () => modelMessages(study.design, settings))}
      <section class="card">
        <h2>Which proteins to test</h2>
        <div class="columns">
          ${study.dataset.countsPeptides ? numberField(settings, 'minPeptides', 'Minimum peptides', isPooled ? 'Added up over the replicates.' : 'Distinct peptide sequences of a protein.', parseWhole) : NO_MINIMUM}
          ${numberField(settings, 'minBioreps', 'Minimum biological replicates', biorepsHelp, parseWhole)}
          ${numberField(settings, 'pThreshold', 'Adjusted p threshold', 'The false discovery rate, by Benjamini and Hochberg.', parseThreshold)}
        </div>
        <hr />
        ${this.renderFilter(study)}
      </section>
      <details class="card" ?open=${this.startsOpen}>
        <summary>Advanced</summary>
        <fieldset class="options">
          <legend>Preset</legend>
          ${radios('preset', PRESET_CHOICES, presetOf(settings), (name) => workspace.editSettings('choose a preset', PRESETS[name ?? 'default']))}
        </fieldset>
        ${study.dataset.level === 'protein' ? nothing : choiceGroup(settings, 'summarisation', 'From peptides to proteins', SUMMARISATION_CHOICES)}
        ${choiceGroup(settings, 'normalisation', 'Normalisation', NORMALISATION_CHOICES)}
        ${choiceGroup(settings, 'imputation', 'Missing values', IMPUTATION_CHOICES)}
        ${settings.imputation === 'downshift' ? numberField(settings, 'seed', 'Seed', 'The same seed gives the same values.', parseSeed) : nothing}
        ${choiceGroup(settings, 'counting', 'Counting peptides and replicates', COUNTING_CHOICES)}
        <fieldset>
          <legend>The test</legend>
          ${(Object.keys(TEST_SWITCHES) as (keyof typeof TEST_SWITCHES)[]).map((key) => checkbox(TEST_SWITCHES[key][0], settings[key], (checked) => workspace.editSettings('change the test', { [key]: checked }), TEST_SWITCHES[key][1]))}
        </fieldset>
      </details>
    </div>`;
  }

  private renderConditions({ design, settings }: Study): TemplateResult {
    const { excluded } = settings;
    const include = (name: string, isIncluded: boolean): void =>
      workspace.editSettings('select conditions', {
        excluded: isIncluded ? excluded.filter((other) => other !== name) : [...excluded, name],
      });
    return html`<fieldset class="card">
      <legend>Conditions to compare</legend>
      <p class="muted">Conditions that you leave out take no part in the analysis.</p>
      <div class="columns">
        ${[...replicatesOf(design)].map(([name, bioreps], index) =>
          checkbox(
            html`${swatch(conditionColour(index))}${name}`,
            !excluded.includes(name),
            (checked) => include(name, checked),
            plural(bioreps.length, 'biological replicate'),
          ),
        )}
        ${referencesOf(design).map((name) =>
          checkbox(
            html`${swatch(REFERENCE_COLOUR)}${name}`,
            !excluded.includes(name),
            (checked) => include(name, checked),
            'Reference channel: links mixtures where needed',
          ),
        )}
      </div>
    </fieldset>`;
  }

  private renderFilter({ design, settings }: Study): TemplateResult {
    const { filterOn, filterLabel } = settings;
    const compared = design.conditions.filter((name) => !settings.excluded.includes(name));
    const labels = [
      ...(compared.includes(filterLabel) ? [] : [{ value: filterLabel, text: 'Choose…', disabled: true }]),
      ...compared.map((value) => ({ value, text: value })),
    ];
    const help =
      'Removes what was seen in one label only. In SILAC, light-only signals are often keratins or serum proteins.';
    return html`${checkbox('Quantitation filtering', filterOn, (checked) => workspace.editSettings('switch filtering', { filterOn: checked }), help)}
    ${
      filterOn
        ? html`<div class="columns indented">
            ${select('Label to filter', labels, filterLabel, (value) => workspace.editSettings('change the filter label', { filterLabel: value }))}
            ${choiceGroup(settings, 'filterLevel', 'Filter level', FILTER_LEVELS)}
          </div>`
        : nothing
    }`;
  }
}
