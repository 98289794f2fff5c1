// What the files hold, and what was left out of them.

import { type TemplateResult, html, nothing } from 'lit';
import { sumOf } from '../../common/collections.ts';
import { formatCount, listed, plural } from '../../common/text.ts';
import { SCALE_NAMES } from '../../core/guess/scale.ts';
import { type Dataset, rawFileNames } from '../../core/input/dataset.ts';
import { lossesByReason, requantifiedNote } from '../../core/input/losses.ts';
import { PROGRAM_NAMES } from '../../core/input/programs/index.ts';
import type { ExperimentType } from '../../core/model/measurements.ts';
import { describeHistory } from '../../core/pipeline/steps/call/input-advice.ts';
import { workspace } from '../../state/app.ts';
import { type Choice, type Content, messages, radios } from '../shared/parts.ts';

const TYPES: readonly Choice<ExperimentType>[] = [
  { value: 'LF', text: 'Label-free', help: 'One sample in each raw file' },
  { value: 'L', text: 'Metabolic', help: 'SILAC or dimethyl labels' },
  { value: 'IL', text: 'Isobaric', help: 'TMT or iTRAQ tags' },
];

function lossTable(dataset: Dataset): Content {
  const losses = lossesByReason(dataset);
  if (losses.length === 0) return 'No rows';
  // Projects of the first format did not count the proteins.
  const hasProteins = dataset.proteins.total > 0;
  const row = (name: string, rows: number, proteins: number): TemplateResult =>
    html`<tr>
      <th scope="row">${name}</th>
      <td class="number">${formatCount(rows)}</td>
      ${hasProteins ? html`<td class="number">${formatCount(proteins)}</td>` : nothing}
    </tr>`;
  const lost = (of: 'rows' | 'proteins'): number => sumOf(losses.map((loss) => loss[of]));
  return html`<table class="losses" aria-label="Left out">
    <thead>
      <tr>
        <th scope="col">Reason</th>
        <th scope="col" class="number">Rows</th>
        ${hasProteins ? html`<th scope="col" class="number">Proteins</th>` : nothing}
      </tr>
    </thead>
    <tbody>
      ${losses.map(({ name, rows, proteins }) => row(name, rows, proteins))}
    </tbody>
    <tfoot>
      ${row('Kept', dataset.rows - lost('rows'), dataset.proteins.total - lost('proteins'))}
    </tfoot>
  </table>`;
}

function typeChoice({ possibleTypes, experimentType }: Dataset): TemplateResult {
  const types = TYPES.map((type) =>
    possibleTypes.includes(type.value)
      ? type
      : { ...type, disabled: true, help: 'The files have no such columns' },
  );
  return html`<fieldset class="options">
    <legend>Experiment type</legend>
    ${radios('type', types, experimentType, (chosenType) => workspace.updateDataset({ chosenType }))}
  </fieldset>`;
}

const definition = (term: string, content: Content): TemplateResult =>
  html`<dt>${term}</dt>
    <dd>${content}</dd>`;

export function foundCard(dataset: Dataset): TemplateResult {
  const { program, labels, rows, kind, level, scale, isCentred, hidesLabelling, countsPeptides } = dataset;
  const names = rawFileNames(dataset);
  const note = requantifiedNote(dataset);
  const columns = hidesLabelling
    ? 'Samples'
    : kind === 'proteinGroups' || kind === 'peptides'
      ? 'Experiments'
      : 'Raw files';
  return html`<section class="card found">
    <h2>What was found</h2>
    ${messages('warning', dataset.warnings)}
    <dl class="definitions">
      ${program === 'Table' ? nothing : definition('Program', PROGRAM_NAMES[program])}
      ${hidesLabelling ? nothing : definition('Labels', labels.join(', ') || 'None')}
      <dt>${columns}</dt>
      <dd>${formatCount(names.length)} <small>${listed(names, 4)}</small></dd>
      <dt>Values</dt>
      <dd>
        ${SCALE_NAMES[scale]}${isCentred ? ' and centred' : ''}, of ${level}s
        <small
          >${describeHistory(dataset)}
          ${countsPeptides || dataset.sites ? '' : 'There are no peptide counts, so the minimum number of peptides does not apply.'}</small
        >
      </dd>
      ${dataset.design ? definition('Design', 'Stated in the file') : nothing}
      <dt>Rows</dt>
      <dd>
        <span class="rows">${formatCount(rows)}</span>
        ${dataset.proteins.total > 0 ? html`<small>of ${plural(dataset.proteins.total, 'protein')}</small>` : nothing}
      </dd>
      <dt>Left out</dt>
      <dd>
        ${lossTable(dataset)}
        ${note ? html`<small>${note} You can use them, under “How the files are read”.</small>` : nothing}
      </dd>
    </dl>
    ${hidesLabelling ? nothing : typeChoice(dataset)}
  </section>`;
}
