import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { problemsOf } from '../../common/problems.ts';
import { safeFileName } from '../../common/text.ts';
import { type ProfileCluster, clustersTable } from '../../core/explore/quality/profiles.ts';
import type { Results } from '../../core/model/results.ts';
import { comparisonName, proteinLabel } from '../../core/output/wording.ts';
import { download } from '../../exports/download.ts';
import { formatEffect } from '../../exports/number-format.ts';
import { callCounts, callOverlap, effectScatter, profileFigure } from '../../figures/across-comparisons.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { preyDots } from '../../figures/prey-dots.ts';
import { analysis } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import { HeavyElement } from '../shared/element.ts';
import { button, messages, select } from '../shared/parts.ts';
import './figure-card.ts';

/** All comparisons together: their counts and overlap, one against another, and the proteins' profiles. */
@customElement('comparisons-overview')
export class ComparisonsOverview extends HeavyElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @state() private axes = [0, 1];
  private readonly preys = memoised(preyDots);
  private readonly counts = memoised(callCounts);
  private readonly overlap = memoised(callOverlap);
  private readonly scatter = memoised(effectScatter);
  private readonly profiles = memoised(profileFigure);
  private readonly clusters = new Task(this, {
    args: () => [this.scene.results, this.scene.thresholds] as const,
    task: ([, thresholds]) => analysis.call((worker) => worker.profileClusters(thresholds)),
  });

  override render(): TemplateResult {
    const { scene, axes } = this;
    const { results, thresholds } = scene;
    const choices = results.comparisons.map((entry, value) => ({
      value,
      text: comparisonName(entry),
    }));
    const [first, second] = axes.map((index) => results.comparisons[index]);
    const describe = (row: number): string =>
      `${proteinLabel(results, row)}\nx ${formatEffect(first, first.log2fc[row])}, y ${formatEffect(second, second.log2fc[row])}`;
    return html`<div class="figures">
      ${this.preys(scene, thresholds).map((figure) => html`<figure-card class="card" .figure=${figure}></figure-card>`)}
      <figure-card class="card" .figure=${this.counts(scene, thresholds)}></figure-card>
      <figure-card class="card" .figure=${this.overlap(scene, thresholds)}></figure-card>
      <div class="card">
        <figure-card
          .figure=${this.scatter(results.rows.kind, thresholds, first, second)}
          .hovered=${this.hovered}
          .selected=${this.selected}
          .describe=${describe}
        ></figure-card>
        <div class="toolbar fields">
          ${['x axis', 'y axis'].map((text, at) => select(text, choices, axes[at], (index) => (this.axes = axes.with(at, index))))}
        </div>
      </div>
      ${this.clusters.render({
        complete: (clusters) => (clusters ? this.renderProfiles(results, clusters) : nothing),
        error: (error) => messages('error', problemsOf(error, 'Clustering the profiles')),
      })}
    </div>`;
  }

  private renderProfiles(results: Results, clusters: readonly ProfileCluster[]): TemplateResult {
    const save = (): void =>
      download(`${safeFileName(results.settings.id)}_clusters.tsv`, clustersTable(results, clusters));
    return html`<div class="card">
      <figure-card .figure=${this.profiles(this.scene, clusters)}></figure-card>
      <div class="toolbar">
        ${button(`Save the clusters' ${results.rows.kind}s`, save, { kind: 'small', disabled: clusters.length === 0 })}
      </div>
    </div>`;
  }
}
