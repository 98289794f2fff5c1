// Conditions × biological replicates, in which a missing or doubled sample stands out.

import { type TemplateResult, html, nothing } from 'lit';
import { groupBy, largest, unique } from '../../core/collections.ts';
import { doubledCells } from '../../core/design/checks.ts';
import {
  type Assignment,
  type Design,
  isReference,
  referencesOf,
  sampleKey,
  subjectOf,
} from '../../core/design/design.ts';
import { neededReferences } from '../../core/design/references.ts';
import { listed, plural, quoted } from '../../core/text.ts';
import { conditionColour } from '../../figures/colours.ts';
import { swatch } from '../shared/parts.ts';

/** Beyond this many cells, each condition gets a line of text instead. */
const MOST_CELLS = 1200;

interface SampleView {
  readonly name: string;
  readonly subject: string;
  readonly shape: string;
  readonly sources: string;
  readonly isDoubled: boolean;
}

function viewOf(cells: readonly Assignment[], doubled: ReadonlySet<Assignment>): SampleView {
  const fractions = [...groupBy(cells, ({ techrep }) => techrep).values()].map((group) => group.length);
  const isEven = fractions.every((count) => count === fractions[0]);
  return {
    name: `${cells[0].condition} ${cells[0].biorep}`,
    subject: subjectOf(cells[0]),
    shape:
      fractions.length === 1 && fractions[0] === 1
        ? '✓'
        : isEven
          ? `${fractions.length}×${fractions[0]}`
          : fractions.join('+'),
    sources: listed(
      cells.map(({ rawFile, label }) => (label ? `${rawFile} (${label})` : rawFile)),
      6,
    ),
    isDoubled: cells.some((cell) => doubled.has(cell)),
  };
}

function referenceNote(design: Design): TemplateResult | typeof nothing {
  const [all, needed] = [referencesOf(design), neededReferences(design)];
  if (all.length === 0 || design.conditions.length < 2) return nothing;
  const text =
    needed.length > 0
      ? `The mixtures are linked through ${listed(needed.map(quoted))}.`
      : `No comparison needs a link through ${listed(all.map(quoted))}, so it is left out.`;
  return html`<div><small>${text}</small></div>`;
}

export function designPicture(design: Design): TemplateResult {
  const { conditions, paired } = design;
  const assignments = design.assignments.filter((cell) => !isReference(cell));
  if (assignments.length === 0)
    return html`<p class="empty">Your samples appear here as you assign them.</p>`;
  const doubled = new Set(doubledCells(assignments).flat());
  const samples = new Map(
    [...groupBy(assignments, sampleKey)].map(([key, cells]) => [key, viewOf(cells, doubled)]),
  );
  const bioreps = unique(assignments.map(({ biorep }) => biorep)).sort((a, b) => a - b);
  const shapes = [...groupBy(samples.values(), ({ shape }) => shape)];
  const commonest = largest(shapes.map(([, group]) => group.length));
  const usual = shapes.find(([, group]) => group.length === commonest)?.[0];
  const isOdd = (sample: SampleView): boolean => sample.isDoubled || sample.shape !== usual;

  // The columns show who is paired with whom only while the replicate numbers are the subjects.
  const showsSubjects = paired && assignments.some((own) => subjectOf(own) !== String(own.biorep));
  const cell = (condition: string, biorep: number, colour: string): TemplateResult => {
    const sample = samples.get(sampleKey({ condition, biorep }));
    if (!sample)
      return html`<td>
        <span class="sample missing" title="No sample"><span class="unseen">missing</span></span>
      </td>`;
    const kind = sample.isDoubled ? 'doubled' : isOdd(sample) ? 'odd' : '';
    return html`<td>
      <span class="sample ${kind}" title=${sample.sources} .style=${`--colour:${colour}`}
        >${sample.isDoubled ? 'twice' : showsSubjects ? sample.subject : sample.shape}</span
      >
    </td>`;
  };
  const inWords = (condition: string): TemplateResult =>
    html`<td>
      ${plural(bioreps.filter((biorep) => samples.has(sampleKey({ condition, biorep }))).length, 'biological replicate')}
    </td>`;
  // In words too, because in a large design the box may be scrolled out of sight.
  const odd = [...samples.values()].filter(isOdd).map(({ name }) => name);
  const isGrid = bioreps.length * conditions.length <= MOST_CELLS;
  return html`<div
      class="picture-scroll"
      tabindex="0"
      role="group"
      aria-label="Samples by condition and biological replicate"
    >
      <table class="picture">
        ${
          isGrid
            ? html`<thead>
                <tr>
                  <th scope="col">Replicate</th>
                  ${bioreps.map((biorep) => html`<th scope="col">${biorep}</th>`)}
                </tr>
              </thead>`
            : nothing
        }
        <tbody>
          ${conditions.map(
            (condition, index) =>
              html`<tr>
                <th scope="row" title=${condition}>${swatch(conditionColour(index))}${condition}</th>
                ${isGrid ? bioreps.map((biorep) => cell(condition, biorep, conditionColour(index))) : inWords(condition)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <small>
      Each box is one biological
      sample${showsSubjects ? ', named by its subject' : shapes.some(([shape]) => shape !== '✓') ? ', with its technical replicates × fractions' : ''}.
      ${samples.size < bioreps.length * conditions.length && isGrid ? 'A dashed box is a missing sample.' : ''}
      ${odd.length > 0 ? html`<strong>Unlike the rest in their runs: ${listed(odd)}.</strong>` : nothing}
    </small>
    ${referenceNote(design)}`;
}
