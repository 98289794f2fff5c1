// What each label of each raw file holds, after multiplexing, merges and swaps.

import { type TemplateResult, html, nothing } from 'lit';
import { compoundKey, groupBy } from '../../common/collections.ts';
import { plural } from '../../common/text.ts';
import { type Design, allCells, assayKey } from '../../core/model/samples.ts';
import { REFERENCE_COLOUR, conditionColour } from '../../figures/colours.ts';

const MOST_LAYOUTS = 60;

export function labelReview(design: Design, labels: readonly string[]): TemplateResult {
  const [assignments, { conditions }] = [allCells(design), design];
  const rawFiles = [...groupBy(assignments, ({ rawFile }) => rawFile).values()];
  const layouts = [
    ...groupBy(rawFiles, (cells) =>
      compoundKey(cells[0].mixture ?? null, ...cells.map((cell) => cell.label + assayKey(cell))),
    ).values(),
  ];
  if (layouts.length === 0) return html`<p class="empty">Nothing is assigned yet.</p>`;
  const shown = layouts.slice(0, MOST_LAYOUTS);
  const labelCell = (cells: Design['assignments'], label: string): TemplateResult => {
    const cell = cells.find((entry) => entry.label === label);
    if (!cell) return html`<td class="muted">unused</td>`;
    const { condition, biorep, techrep } = cell;
    const colour = cell.role ? REFERENCE_COLOUR : conditionColour(conditions.indexOf(condition));
    const text = cell.role ? condition : `${condition} b${biorep} t${techrep}`;
    return html`<td><span class="sample" .style=${`--colour:${colour}`}>${text}</span></td>`;
  };
  return html`<div class="picture-scroll" tabindex="0" role="group" aria-label="What each label holds">
      <table class="picture review">
        <thead>
          <tr>
            <th scope="col">Label</th>
            ${shown.map((files) => html`<th scope="col">${files[0][0].rawFile}${files.length > 1 ? html`<br />and ${plural(files.length - 1, 'further fraction')}` : nothing}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${labels.map(
            (label) =>
              html`<tr>
                <th scope="row">${label}</th>
                ${shown.map(([cells]) => labelCell(cells, label))}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <small
      >b is the biological replicate, t the technical.
      ${layouts.length > shown.length ? `The first ${MOST_LAYOUTS} of ${layouts.length} injections are shown; “Save sheet” lists all.` : ''}</small
    >`;
}
