// A layout that has not been accepted yet, as a picture and raw file by raw file.

import { type TemplateResult, html, nothing } from 'lit';
import { groupBy, unique } from '../../common/collections.ts';
import { formatCount } from '../../common/text.ts';
import type { Experiment, Layout } from '../../core/design/layout.ts';
import { resolveDesign } from '../../core/design/resolve.ts';
import type { Design } from '../../core/model/samples.ts';
import { designPicture } from './design-picture.ts';

const MOST_LISTED = 300;
const NUMBERS = ['Technical replicate', 'Fraction'];

type Line = readonly (string | number | null)[];

function tableOf(
  layout: Layout,
  { assignments }: Design,
  { labels, experimentType }: Experiment,
): { headings: string[]; lines: Line[] } {
  const rows = layout.rows.filter(({ used }) => used);
  if (experimentType === 'IL' && layout.mode === 'mixtures')
    return {
      headings: ['Mixture', ...NUMBERS],
      lines: rows.map((row) => [row.name, row.mixture, row.techrep, row.fraction]),
    };
  const headings = ['Condition', 'Biological replicate', ...NUMBERS, ...(layout.paired ? ['Subject'] : [])];
  const runs =
    labels.length === 0
      ? rows
      : [...groupBy(assignments, ({ rawFile }) => rawFile)].map(([name, cells]) => ({
          ...cells[0],
          name,
          condition: unique(cells.map(({ condition }) => condition)).join(', '),
        }));
  return {
    headings,
    lines: runs.map(({ name, condition, biorep, techrep, fraction, subject = '' }) => [
      name,
      condition,
      biorep,
      techrep,
      fraction,
      ...(layout.paired ? [subject] : []),
    ]),
  };
}

export function layoutPreview(layout: Layout, experiment: Experiment): TemplateResult {
  const design = resolveDesign(layout, experiment);
  const { headings, lines } = tableOf(layout, design, experiment);
  const line = ([name, ...values]: Line): TemplateResult =>
    html`<tr>
      <th scope="row" title=${name ?? ''}>${name}</th>
      ${values.map((value) => html`<td>${value}</td>`)}
    </tr>`;
  return html`${design.conditions.length > 0 && headings[0] !== 'Mixture' ? designPicture(design) : nothing}
    <div class="table-scroll" tabindex="0" role="group" aria-label="The suggestion by raw file">
      <table class="grid suggested">
        <thead>
          <tr>
            ${['Raw file', ...headings].map((name) => html`<th scope="col">${name}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${lines.slice(0, MOST_LISTED).map(line)}
        </tbody>
      </table>
    </div>
    ${lines.length > MOST_LISTED ? html`<small>The first ${MOST_LISTED} of ${formatCount(lines.length)} raw files.</small>` : nothing}`;
}
