// An editor for each mode of a layout: one table, Replication Multiplexing, or a layout per mixture.

import { type TemplateResult, html, nothing } from 'lit';
import { capitalised, listed, plural, quoted } from '../../common/text.ts';
import { copyMixtureLayout, numberNewSamples, setMixtureTags } from '../../core/design/edits/modes.ts';
import { type Placement, assignRows, renumberFractions } from '../../core/design/edits/rows.ts';
import {
  FIELD_NAMES,
  MIXTURE_FIELDS,
  MULTIPLEXED_FIELDS,
  type MultiplexedField,
  type Multiplexing,
  mixtureName,
  mixtureNumbers,
  multiplexingFields,
  rowFields,
  tagsOfMixture,
} from '../../core/design/layout.ts';
import type { ChannelTotals } from '../../core/pipeline/steps/read/channel-totals.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { type Content, button, info, message, radios, select } from '../shared/parts.ts';
import { channelsCard } from './channels-card.ts';
import type { RowsChange } from './row-table.ts';
import { tableCard, withSubject } from './table-card.ts';

const editRows = ({ label, rows }: RowsChange): void => workspace.editLayout(label, { rows });

/** In label-free data a swap overrules the conditions that the table shows, so this says which raw files it moves. */
function swapNote({ layout, dataset, design }: Study): Content {
  if (dataset.experimentType !== 'LF') return nothing;
  const swapped = new Set(layout.swaps.flatMap(({ rawFiles }) => rawFiles));
  const moves = design.assignments
    .filter(({ rawFile }) => swapped.has(rawFile))
    .map(({ rawFile, condition }) => `${quoted(rawFile)} counts as ${condition}`);
  return moves.length > 0 ? info(`Because of a swap, ${listed(moves, 4)}.`) : nothing;
}

export function tableEditor(study: Study): TemplateResult {
  const { layout, dataset } = study;
  return tableCard({
    tools: swapNote(study),
    title: 'Raw files',
    help: 'Type in the cells, paste from a spreadsheet, or select rows and assign them together. Rows with the same biological and technical replicate are fractions of one sample.',
    noun: 'raw file',
    rows: layout.rows,
    fields: withSubject(rowFields(dataset), layout),
    onChange: editRows,
  });
}

export function multiplexingEditor(
  study: Study,
  multiplexing: Multiplexing,
  totals: ChannelTotals | undefined,
): TemplateResult {
  const fields = multiplexingFields(multiplexing);
  const edit = (label: string, changes: Partial<Multiplexing>): void =>
    workspace.editLayout(label, { multiplexing: { ...multiplexing, ...changes } });
  const setSource = (field: MultiplexedField, isInRawFiles: boolean): void => {
    const inRawFiles = { ...multiplexing.inRawFiles, [field]: isInRawFiles };
    edit('change what the tags tell', {
      inRawFiles,
      rawFiles: renumberFractions(
        multiplexing.rawFiles,
        multiplexingFields({ ...multiplexing, inRawFiles }).rawFiles,
      ),
    });
  };
  const question = (field: MultiplexedField): TemplateResult => {
    const isLastInTags = fields.tags.length === 1 && fields.tags[0] === field;
    const choices = [
      { value: false, text: 'The tag' },
      { value: true, text: 'The raw file', disabled: isLastInTags },
    ];
    return html`<fieldset>
      <legend>${capitalised(FIELD_NAMES[field])}</legend>
      ${radios(`source-${field}`, choices, multiplexing.inRawFiles[field], (value) => setSource(field, value))}
    </fieldset>`;
  };
  return html`<section class="card">
      <h2>What tells each of these apart?</h2>
      <p class="muted">At least one must be told by the tag.</p>
      <div class="columns">${MULTIPLEXED_FIELDS.map(question)}</div>
    </section>
    ${channelsCard(study, totals, {
      title: 'Tags',
      help: 'What each tag holds, the same in every raw file.',
      noun: 'tag',
      rawFiles: multiplexing.rawFiles.filter(({ used }) => used).map(({ name }) => name),
      rows: multiplexing.tags,
      fields: fields.tags,
      withTags: (tags) => ({ multiplexing: { ...multiplexing, tags } }),
    })}
    ${tableCard({
      title: 'Raw files',
      help: 'Raw files that agree in all that they tell are successive fractions.',
      noun: 'raw file',
      rows: multiplexing.rawFiles,
      fields: withSubject(fields.rawFiles, study.layout),
      onChange: ({ label, rows }) => edit(label, { rawFiles: rows }),
    })}`;
}

/** Offers the two commonest groupings of raw files into mixtures, for when their names show none. */
function mixtureQuestion({ layout }: Study): TemplateResult {
  const names = layout.rows.filter(({ used }) => used).map(({ name }) => name);
  const answer = (text: string, placement: Placement): TemplateResult =>
    button(text, () =>
      editRows({ label: 'assign', rows: assignRows(layout.rows, MIXTURE_FIELDS.rawFiles, names, placement) }),
    );
  return message(
    'info',
    {
      message: `How do the ${plural(names.length, 'raw file')} belong together?`,
      remedy: 'For anything else, use the table of raw files below.',
    },
    [
      answer('Fractions of one mixture', { mixture: 1, techrep: 1 }),
      answer('A mixture each', { mixture: 'successive' }),
    ],
  );
}

export function mixturesEditor(
  study: Study,
  totals: ChannelTotals | undefined,
  wanted: number,
  onShow: (mixture: number) => void,
): TemplateResult {
  const { layout, dataset } = study;
  const numbers = mixtureNumbers(layout);
  const number = numbers.includes(wanted) ? wanted : (numbers[0] ?? 1);
  const rawFiles = layout.rows
    .filter(({ used, mixture }) => used && (mixture === number || numbers.length === 0))
    .map(({ name }) => name);
  const copy = (): void =>
    workspace.editLayout('copy the layout', copyMixtureLayout(layout, number, dataset.labels));
  const choices = numbers.map((value) => {
    const name = mixtureName(layout, value);
    return { value, text: name === String(value) ? `Mixture ${value}` : `Mixture ${value} (${name})` };
  });
  const chooser = html`<div class="toolbar fields">
    ${select('Mixture', choices, number, onShow)}
    ${button('Copy to the other mixtures, with new replicate numbers', copy)}
  </div>`;
  const isIsobaric = dataset.experimentType === 'IL';
  const channels = channelsCard(study, totals, {
    title: isIsobaric ? 'Channels' : 'Labels',
    help: `Type each sample's condition; its replicate number follows. ${numbers.length > 0 ? `This mixture is in ${plural(rawFiles.length, 'raw file')}: ${listed(rawFiles, 2)}.` : ''}`,
    noun: isIsobaric ? 'channel' : 'label',
    rawFiles,
    rows: tagsOfMixture(layout, number, dataset.labels),
    fields: ['condition', 'biorep', 'techrep'],
    tools: numbers.length > 1 ? chooser : numbers.length === 0 ? mixtureQuestion(study) : nothing,
    withTags: (tags, references) => {
      const marked = { ...layout, references };
      return setMixtureTags(marked, number, numberNewSamples(marked, number, tags));
    },
  });
  const files = tableCard({
    title: 'Raw files',
    help: 'A mixture is one set of labelled samples. Give all its injections and fractions the same mixture number.',
    noun: 'raw file',
    rows: layout.rows,
    fields: MIXTURE_FIELDS.rawFiles,
    onChange: editRows,
  });
  return html`${channels} ${files}`;
}
