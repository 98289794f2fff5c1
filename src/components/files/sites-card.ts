import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { type Problem, problemsOf } from '../../common/problems.ts';
import { listed, plural } from '../../common/text.ts';
import { type ProteomePlan, planProteome } from '../../core/design/proteome.ts';
import type { Dataset } from '../../core/input/dataset.ts';
import type { Design } from '../../core/model/samples.ts';
import type { SiteCounts, SiteInfo } from '../../core/model/sites.ts';
import { localisationNote } from '../../core/output/site-notes.ts';
import { analysis, intake, readQueue, workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { isAbort } from '../../workers/bridge.ts';
import { settingField } from '../parameters/setting-field.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, fileButton, message, messages } from '../shared/parts.ts';

const MOST_PAIRS_SHOWN = 200;

function formsWarning({ peptideForms }: SiteCounts): Content {
  const warning = {
    message: `${plural(peptideForms, 'modified peptide has', 'modified peptides have')} no known position in the protein, and will be tested as peptide forms, not as sites.`,
    remedy: 'For positions, add the FASTA file that was searched.',
  };
  return message(
    'warning',
    warning,
    fileButton('Add a FASTA file', (files) => intake.take(() => files)),
  );
}

function pairsList({ pairs }: ProteomePlan): Content {
  return html`<details>
    <summary>${plural(pairs.length, 'sample is', 'samples are')} matched to the sites' by name</summary>
    <ul class="limits">
      ${pairs.slice(0, MOST_PAIRS_SHOWN).map(([ofProteome, ofSites]) => html`<li>${ofProteome} → ${ofSites}</li>`)}
    </ul>
  </details>`;
}

/** The sites that were found, the cost of their localisation, and the total proteome that corrects them. */
@customElement('sites-card')
export class SitesCard extends PageElement {
  protected override readonly watched = [workspace, readQueue];
  @property({ attribute: false }) study!: Study;
  /** Set once the sites have a design, to which the proteome's samples can be matched. */
  @property({ attribute: false }) design?: Design;
  @state() private notes: readonly Problem[] = [];
  private readonly counts = new Task(this, {
    args: () =>
      [
        workspace.files,
        workspace.project.nameFiles,
        this.study.settings.minLocalisation,
        readQueue.jobs.length > 0,
      ] as const,
    task: async ([files, nameFiles, , isReading]) =>
      isReading || !workspace.canOpen('design')
        ? undefined
        : analysis.call((worker) => worker.siteCounts(files, this.study.settings, nameFiles)),
  });

  override render(): Content {
    const { dataset, settings } = this.study;
    const { sites } = dataset;
    if (!sites) return nothing;
    return html`<section class="card sites" aria-label="Sites">
      <h2>${sites.modification || 'Modification'} sites</h2>
      ${this.renderCounts(sites)}
      ${sites.localisation === 'given' ? html`<div class="columns">${settingField(settings, 'minLocalisation')}</div>` : nothing}
      <h3>Total proteome</h3>
      ${this.renderProteome()}
    </section>`;
  }

  private renderCounts(sites: SiteInfo): Content {
    const { value: counts, error } = this.counts;
    if (error && !isAbort(error)) return messages('error', problemsOf(error, 'Counting the sites'));
    if (!counts) return html`<p class="muted">Counting the sites…</p>`;
    return html`<p role="status">${localisationNote(counts, sites, this.study.settings.minLocalisation)}</p>
      ${counts.peptideForms > 0 && sites.isFromPeptides ? formsWarning(counts) : nothing}`;
  }

  private renderProteome(): TemplateResult {
    const { proteome } = workspace;
    if (!proteome)
      return html`<p class="muted">
          A site also changes when its protein does. If you measured unenriched samples too, add their search
          results, and each site is corrected for its protein.
        </p>
        <div class="actions">
          ${fileButton('Add a total proteome', (files) => readQueue.add(files, 'proteome'), { multiple: true })}
        </div>`;
    const sheet = this.study.settings.proteomeSheet;
    const load = ([file]: File[]): unknown =>
      this.act('Loading the sheet', async () => (this.notes = await intake.loadProteomeSheet(file)));
    return html`${messages('error', [...this.problems, ...proteome.problems])}
      ${messages('warning', this.notes)} ${proteome.dataset && this.renderMatch(proteome.dataset)}
      <div class="actions">
        ${fileButton(sheet ? 'Load another sheet for it' : 'Load a design sheet for it', load)}
        ${sheet ? button('Match by name instead', () => workspace.editSettings("remove the proteome's sheet", { proteomeSheet: null })) : nothing}
      </div>`;
  }

  private renderMatch(proteome: Dataset): Content {
    const { design } = this;
    const { dataset, settings } = this.study;
    const files = listed(proteome.files.map(({ name }) => name));
    const found = html`<p>
        Each site is corrected for its protein in ${files} (${plural(proteome.proteins.total, 'protein')}).
      </p>
      ${messages('warning', proteome.warnings)}`;
    if (!design)
      return [
        found,
        html`<p class="muted">Its samples are matched to the sites' once those have a design.</p>`,
      ];
    try {
      const plan = planProteome(design, settings, dataset, proteome);
      const { proteomeSheet } = settings;
      return [
        found,
        messages('warning', plan.notes),
        proteomeSheet ? html`<p>Its design is from ${proteomeSheet.file}.</p>` : pairsList(plan),
      ];
    } catch (error) {
      return [found, messages('error', problemsOf(error, 'Matching the samples'))];
    }
  }
}
