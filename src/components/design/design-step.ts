import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { type Problem, problemsOf } from '../../common/problems.ts';
import { listed, quoted, safeFileName } from '../../common/text.ts';
import { setMergedReplicates, setRole } from '../../core/design/edits/conditions.ts';
import { withMode } from '../../core/design/edits/modes.ts';
import { setPaired, withSuggestion } from '../../core/design/edits/samples.ts';
import type { Layout } from '../../core/design/layout.ts';
import { type ConditionInfo, resolveDesign } from '../../core/design/resolve.ts';
import type { Finding } from '../../core/design/subject-checks.ts';
import { wantsProposal } from '../../core/guess/proposal.ts';
import { ROLE_NAMES } from '../../core/model/samples.ts';
import { statedLayout } from '../../core/input/sheets/stated-design.ts';
import { download } from '../../exports/download.ts';
import { analysis, guesses, intake, workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import type { Study } from '../../state/workspace.ts';
import { isAbort } from '../../workers/bridge.ts';
import { PageElement } from '../shared/element.ts';
import {
  type Choice,
  type Content,
  button,
  checkbox,
  fileButton,
  info,
  message,
  messages,
  radios,
} from '../shared/parts.ts';
import { undoButtons, undoByKey } from '../shared/undo-buttons.ts';
import './attributes-card.ts';
import './conditions-panel.ts';
import { designPicture } from './design-picture.ts';
import { labelReview } from './label-review.ts';
import { mixturesEditor, multiplexingEditor, tableEditor } from './layout-editors.ts';
import { suggestionDialog } from './suggestion-dialog.ts';
import './swaps-panel.ts';

const MODES: readonly Choice<Layout['mode']>[] = [
  { value: 'table', text: 'Each label is a condition', help: 'The replicates are in different raw files.' },
  {
    value: 'multiplexed',
    text: 'Replication Multiplexing',
    help: 'Tags also tell replicates apart, the same way in every raw file.',
  },
  {
    value: 'mixtures',
    text: 'A layout per mixture',
    help: 'Each mixture has its own samples in its own labels.',
  },
];

const MERGED_AS: readonly Choice<ConditionInfo['replicates']>[] = [
  { value: 'technical', text: 'Technical replicates', help: 'The same sample; they are averaged.' },
  { value: 'biological', text: 'Biological replicates', help: 'Separate samples; each counts.' },
];

const MERGES_LOST: Problem = {
  message: 'The merges and label swaps belonged to the other way of describing the labels, and were removed.',
  remedy: 'Undo brings them back.',
};

function fixButton({ fix }: Finding, { layout, dataset }: Study): Content {
  if (!fix) return undefined;
  return fix.kind === 'pair'
    ? button('Pair the samples', () =>
        workspace.editLayout('change pairing', setPaired(layout, dataset, true)),
      )
    : button(`Mark as ${ROLE_NAMES[fix.kind]}`, () =>
        workspace.editLayout('change a role', setRole(layout, dataset, [fix.name], fix.kind)),
      );
}

@customElement('design-step')
export class DesignStep extends PageElement {
  protected override readonly watched = [workspace, guesses];
  protected override readonly isSlow = workspace.isLarge;
  @state() private isSuggesting = false;
  @state() private notes: readonly Problem[] = [];
  @state() private mixture = 1;
  private readonly totals = new Task(this, {
    args: () => [workspace.files, workspace.study?.dataset.experimentType] as const,
    task: async ([files, type]) =>
      type === undefined || type === 'LF'
        ? undefined
        : analysis.call((worker) => worker.channelTotals(files, workspace.project.plan.settings, type)),
  });
  /** Notes on a design that the data file itself states. They are shown until the user edits the design. */
  private readonly carriedNotes = memoised((dataset: Study['dataset'], isUntouched: boolean) =>
    dataset.design && isUntouched ? statedLayout(dataset.design, dataset).notes : [],
  );
  private readonly onKey = (event: KeyboardEvent): void => undoByKey(workspace, event);

  constructor() {
    super();
    this.addController({
      hostConnected: () => addEventListener('keydown', this.onKey),
      hostDisconnected: () => removeEventListener('keydown', this.onKey),
    });
  }

  override render(): Content {
    const { study } = workspace;
    if (!study) return nothing;
    const { layout, dataset, design, conditions, findings } = study;
    const suggestion = wantsProposal(layout, dataset) ? guesses.design?.suggestion : undefined;
    const proposal = suggestion?.isSure ? suggestion : undefined;
    const isLabelled = dataset.labels.length > 0;
    const accept = (suggested: Layout): void => {
      const replaced = withSuggestion(study, suggested, dataset);
      workspace.editLayout('use the suggestion', replaced.layout);
      this.notes = replaced.warnings;
    };
    return html`<div class="heading">
        <div>
          <h1>Design</h1>
          <p class="lead">Say which sample each raw file${isLabelled ? ' and label' : ''} holds.</p>
        </div>
        <div class="actions">
          ${button('Suggest a design', () => (this.isSuggesting = true), { kind: design.assignments.length === 0 && layout.mode === 'table' ? 'primary' : '' })}
          ${fileButton('Load sheet', ([file]) => this.loadSheet(file))}
          ${button('Save sheet', () => this.saveSheet(study))} ${undoButtons(workspace)}
        </div>
      </div>
      ${messages('error', this.problems)} ${messages('warning', this.notes)}
      ${this.totals.error && !isAbort(this.totals.error) ? messages('warning', problemsOf(this.totals.error, 'Measuring the channels')) : nothing}
      ${messages('info', this.carriedNotes(dataset, workspace.project.plan.layout.rows.length === 0))}
      ${
        proposal
          ? info(
              `The names suggest ${listed(resolveDesign(proposal.layout, dataset).conditions.map(quoted))} as the conditions.`,
              button('Fill in the table', () => accept(proposal.layout)),
            )
          : nothing
      }
      ${findings.warnings.map((finding) => message('warning', finding, fixButton(finding, study)))}
      <div class="with-side">
        <div>
          ${dataset.experimentType === 'L' ? this.renderModes(study) : nothing} ${this.renderEditor(study)}
          <attributes-card .study=${study}></attributes-card>
          ${
            isLabelled
              ? html`<section class="card">
                  <h2>Review: what each label holds</h2>
                  ${guard([design], () => labelReview(design, dataset.labels))}
                </section>`
              : nothing
          }
        </div>
        <div>
          <section class="card">
            <h2>Your design</h2>
            ${guard([design], () => designPicture(design))}
            ${conditions.filter(({ members, role }) => members.length > 1 && !role).map((condition, index) => this.renderMergedAs(layout, condition, index))}
            <hr />
            ${checkbox('Samples are paired', layout.paired, (paired) => workspace.editLayout('change pairing', setPaired(layout, dataset, paired)), 'A patient, animal or culture gave several samples. Name them as subjects, or give them one replicate number in every condition.')}
          </section>
          ${dataset.experimentType === 'IL' ? this.renderModes(study) : nothing}
          <conditions-panel class="card" .study=${study}></conditions-panel>
          ${(layout.mode === 'table' && (isLabelled || conditions.length > 1)) || layout.swaps.length > 0 ? html`<swaps-panel class="card" .study=${study}></swaps-panel>` : nothing}
        </div>
      </div>
      ${this.isSuggesting ? suggestionDialog(study, accept, () => (this.isSuggesting = false)) : nothing}`;
  }

  private renderModes({ layout, settings, dataset }: Study): TemplateResult {
    const modes = MODES.filter(({ value }) => value !== 'multiplexed' || dataset.experimentType === 'IL');
    const choose = (mode: Layout['mode']): void => {
      const isLosing = layout.merges.length + layout.swaps.length > 0 && mode !== 'mixtures';
      this.notes = isLosing ? [MERGES_LOST] : [];
      workspace.edit('change how the labels are used', withMode({ layout, settings }, dataset, mode));
    };
    return html`<fieldset class="card options">
      <legend>How are the labels used?</legend>
      ${radios('mode', modes, layout.mode, choose)}
    </fieldset>`;
  }

  private renderEditor(study: Study): TemplateResult {
    const { mode, multiplexing } = study.layout;
    if (mode === 'multiplexed' && multiplexing)
      return multiplexingEditor(study, multiplexing, this.totals.value);
    return mode === 'mixtures'
      ? mixturesEditor(study, this.totals.value, this.mixture, (mixture) => (this.mixture = mixture))
      : tableEditor(study);
  }

  private renderMergedAs(
    layout: Layout,
    { name, members, replicates }: ConditionInfo,
    index: number,
  ): TemplateResult {
    const choose = (value: ConditionInfo['replicates']): void =>
      workspace.editLayout('change what merged labels are', setMergedReplicates(layout, name, value));
    return html`<fieldset class="merged-as">
      <legend>In ${quoted(name)}, ${listed(members, 6)} count as</legend>
      ${radios(`merged-${index}`, MERGED_AS, replicates, choose)}
    </fieldset>`;
  }

  private loadSheet(file: File): void {
    this.notes = [];
    void this.act('Loading the sheet', async () => (this.notes = await intake.loadSheet(file)));
  }

  private saveSheet({ design, dataset, settings }: Study): void {
    void this.act('Saving the sheet', async () => {
      const { writeSheet } = await import('../../core/input/sheets/sheet.ts');
      download(`${safeFileName(settings.id)}_design.tsv`, writeSheet(design, dataset));
    });
  }
}
