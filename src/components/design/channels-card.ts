// The table of a mixture's channels: each one's likely tag and signal, what it holds, and whether it is the reference.

import { type TemplateResult, html, nothing } from 'lit';
import { largest } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import { markReferenceTag } from '../../core/design/edits/modes.ts';
import type { Layout, LayoutRow } from '../../core/design/layout.ts';
import { likelyTags } from '../../core/design/matching.ts';
import { type ChannelSignal, channelSignals } from '../../core/pipeline/steps/group/channel-signals.ts';
import type { ChannelTotals } from '../../core/pipeline/steps/read/channel-totals.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { isChecked } from '../shared/element.ts';
import { type Content, button, message } from '../shared/parts.ts';
import type { ExtraColumn } from './row-table.ts';
import { type TableOptions, tableCard, withSubject } from './table-card.ts';

interface ChannelOptions extends Omit<TableOptions, 'onChange' | 'extras'> {
  /** The raw files whose signal is shown. */
  readonly rawFiles: readonly string[];
  /** The change to the layout that stores the table's edited rows. */
  readonly withTags: (tags: readonly LayoutRow[], references: readonly string[]) => Partial<Layout>;
}

function signalColumn(signals: ReadonlyMap<string, ChannelSignal> | undefined): ExtraColumn {
  const highest = largest(
    [...(signals?.values() ?? [])].map(({ share }) => share),
    1,
  );
  return {
    heading: 'Signal',
    kind: 'signal',
    cell({ name }) {
      const signal = signals?.get(name);
      if (!signal) return nothing;
      return html`<div
        class=${signal.looksEmpty ? 'faint' : ''}
        title="Summed intensity, as a share of a typical channel's"
      >
        <span class="bar"><span .style=${`width:${(100 * signal.share) / highest}%`}></span></span>
        ${Math.round(100 * signal.share)}%
      </div>`;
    },
  };
}

export function channelsCard(
  { layout, dataset }: Study,
  totals: ChannelTotals | undefined,
  { rawFiles, withTags, ...table }: ChannelOptions,
): TemplateResult {
  const { rows, fields, noun } = table;
  const signals = totals && channelSignals(totals, rawFiles, dataset.labels);
  const tags = dataset.experimentType === 'IL' ? likelyTags(dataset.labels) : undefined;
  const edit = (label: string, changed: readonly LayoutRow[], references = layout.references): void =>
    workspace.editLayout(label, { references, ...withTags(changed, references) });
  const isReference = ({ used, condition }: LayoutRow): boolean =>
    used && layout.references.includes(condition);
  const mark = (name: string, isMarked: boolean): void => {
    const marked = markReferenceTag(layout, rows, name, isMarked);
    edit('mark the reference', marked.tags, marked.references);
  };
  const referenceColumn: ExtraColumn = {
    heading: 'Reference',
    kind: 'role',
    cell: (row, tabindex) =>
      html`<input
        type="checkbox"
        tabindex=${tabindex}
        aria-label="${row.name} is a reference channel"
        .checked=${isReference(row)}
        @change=${(event: Event) => mark(row.name, isChecked(event))}
      />`,
  };
  const empty = rows.filter(({ name, used }) => used && signals?.get(name)?.looksEmpty);
  const emptyNames = empty.map(({ name }) => name);
  const markUnused = (): void =>
    edit(
      'mark empty channels unused',
      rows.map((row) => (empty.includes(row) ? { ...row, used: false } : row)),
    );
  const emptyNote = (): Content =>
    message(
      empty.some(({ condition }) => condition) ? 'warning' : 'info',
      {
        message: `There is little signal in ${noun}${empty.length > 1 ? 's' : ''} ${listed(emptyNames, 18)}.`,
        remedy: `${empty.length > 1 ? 'They are' : 'It is'} probably empty.`,
      },
      button('Mark as unused', markUnused),
    );
  return tableCard({
    ...table,
    help: `${table.help}${tags ? " Beside MaxQuant's numbers are their likely tags." : ''}`,
    fields: withSubject(fields, layout),
    tools: [table.tools, empty.length > 0 && dataset.experimentType === 'IL' ? emptyNote() : nothing],
    extras: {
      requiredFields: fields.includes('condition') ? ['condition'] : fields,
      beforeFields: signalColumn(signals),
      afterFields: fields.includes('condition') ? referenceColumn : undefined,
      otherName: ({ name }) => tags?.[dataset.labels.indexOf(name)],
      rowClass: (row) => (isReference(row) ? 'reference' : ''),
    },
    onChange: ({ label, rows: changed }) => edit(label, changed),
  });
}
