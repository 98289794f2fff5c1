import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { type Problem, fail } from '../../common/problems.ts';
import { formatCount, listed, plural, safeFileName } from '../../common/text.ts';
import {
  type KinaseScore,
  LEAST_SUBSTRATES,
  NO_KINASE_REMEDY,
  kinasesTable,
  scoreKinases,
} from '../../core/explore/kinases/scores.ts';
import type { KinaseMatches } from '../../core/model/sites.ts';
import { comparisonName } from '../../core/output/wording.ts';
import { download } from '../../exports/download.ts';
import { formatFixed, formatP } from '../../exports/number-format.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { kinaseBars } from '../../figures/kinase-figure.ts';
import { motifFigures } from '../../figures/motif-figure.ts';
import { geneSets, workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, fileButton, info, message, messages } from '../shared/parts.ts';
import './figure-card.ts';
import './protein-table.ts';

const FEW_SUBSTRATES: Problem = {
  message: `No kinase has ${LEAST_SUBSTRATES} substrates with a fold change.`,
  remedy: NO_KINASE_REMEDY,
};

/** What the changed sites have in common: their kinases and their surroundings. Fires `highlight` with a kinase's substrates. */
@customElement('kinases-panel')
export class KinasesPanel extends PageElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @state() private notes: readonly Problem[] = [];
  private readonly scores = memoised(scoreKinases);
  private readonly bars = memoised(kinaseBars);
  private readonly motifs = memoised(motifFigures);

  override render(): Content {
    const { scene } = this;
    const { sites } = scene.results.rows;
    if (!sites) return nothing;
    const [motifs, subject] = [this.motifs(scene), comparisonName(scene.comparison)];
    const mayBePhospho = ['', 'Phospho'].includes(sites.modification);
    return html`${messages('error', this.problems)} ${messages('warning', this.notes)}
      ${sites.kinases ? this.renderKinases(sites.kinases) : mayBePhospho ? this.renderOffer() : nothing}
      ${motifs.length > 0 || scene.results.isDescriptive ? nothing : info('To see the residues around the changed sites, drop the FASTA file that was searched.')}
      <div class="figures">
        ${motifs.map((figure) => html`<figure-card class="card" subject=${subject} .figure=${figure}></figure-card>`)}
      </div>`;
  }

  private loadButton(text: string, kind: string): TemplateResult {
    const load = async (file: File): Promise<void> => {
      this.notes = await geneSets.add(file);
      if (!workspace.project.nameFiles.some(({ name, substrates }) => name === file.name && substrates))
        fail({
          file: file.name,
          message: 'The file holds no kinases with their sites.',
          remedy: 'Use a table of PhosphoSitePlus, SIGNOR, OmniPath or PTMsigDB.',
        });
    };
    return fileButton(text, ([file]) => this.act('Loading the kinases', () => load(file)), { kind });
  }

  private renderOffer(): TemplateResult {
    return html`<section class="card">
      <h2>Which kinases changed their activity?</h2>
      <p>
        That takes a table of kinases and their known sites. Their licences do not let us include one, so
        download any of these and add it here:
      </p>
      <ul class="limits">
        <li>PhosphoSitePlus (phosphosite.org): “Kinase_Substrate_Dataset”, free for non-commercial use</li>
        <li>SIGNOR (signor.uniroma2.it): all data, or the phosphorylation data</li>
        <li>OmniPath (omnipathdb.org): the “enzsub” table</li>
        <li>PTMsigDB (in the Broad Institute's ssGSEA2.0): a GMT file</li>
      </ul>
      <div class="actions">${this.loadButton('Add a kinase table', 'primary')}</div>
    </section>`;
  }

  private renderKinases({ files, matched, byWindow }: KinaseMatches): Content {
    const { scene, hovered, selected } = this;
    const { results, comparison, thresholds } = scene;
    const scores = this.scores(results, comparison);
    const significant = scores.filter(({ adjP }) => adjP < thresholds.p).length;
    const save = (): void =>
      download(`${safeFileName(results.settings.id)}_kinases.tsv`, kinasesTable(results));
    return html`${scores.length === 0 ? message('warning', FEW_SUBSTRATES) : nothing}
      <div class="answer">
        <section class="card">
          <div class="figure-head">
            <h2>${formatCount(significant)} of ${plural(scores.length, 'kinase')} changed</h2>
            <div class="actions">
              ${this.loadButton('Add another table', 'small quiet')}${button('Save table', save, { kind: 'small quiet' })}
            </div>
          </div>
          <div class="table-scroll">
            <table class="grid kinases" aria-label="Kinases">
              <thead>
                <tr>
                  <th scope="col">Kinase</th>
                  <th scope="col" class="number">Sites</th>
                  <th scope="col" class="number">Score</th>
                  <th scope="col" class="number">Adjusted p</th>
                </tr>
              </thead>
              <tbody>
                ${scores.map((score) => this.renderScore(score))}
              </tbody>
            </table>
          </div>
          <small>
            Click a kinase to see its sites. ${plural(matched, 'site is', 'sites are')} in
            ${listed(files)}${byWindow > 0 ? `; ${formatCount(byWindow)} were matched by the residues around them, and not by position` : ''}.
          </small>
        </section>
        <figure-card
          class="card"
          subject=${comparisonName(comparison)}
          .figure=${this.bars(scene, scores)}
        ></figure-card>
      </div>
      ${scene.highlight ? html`<protein-table class="card" .scene=${scene} .hovered=${hovered} .selected=${selected}></protein-table>` : nothing}`;
  }

  private renderScore({ kinase, sites, rows, score, adjP }: KinaseScore): TemplateResult {
    const { highlight, thresholds } = this.scene;
    const name = `Substrates of ${kinase}`;
    const isChosen = highlight?.name === name;
    return html`<tr
      class="${isChosen ? 'selected' : ''} ${adjP < thresholds.p ? '' : 'muted'}"
      @click=${() => this.emit('highlight', isChosen ? null : { name, rows: new Set(rows) })}
    >
      <th scope="row"><button type="button" class="link">${kinase}</button></th>
      <td class="number">${sites}</td>
      <td class="number">${formatFixed(score, 1)}</td>
      <td class="number">${formatP(adjP)}</td>
    </tr>`;
  }
}
