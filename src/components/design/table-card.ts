// A card with a title, help and an editable table of raw files or tags.

import { type TemplateResult, html } from 'lit';
import type { Field, Layout, LayoutRow } from '../../core/design/layout.ts';
import { showsSubjects } from '../../core/design/subject-checks.ts';
import type { Content } from '../shared/parts.ts';
import './row-table.ts';
import type { RowExtras, RowsChange } from './row-table.ts';

export interface TableOptions {
  readonly title: string;
  readonly help: string;
  readonly noun: string;
  readonly rows: readonly LayoutRow[];
  readonly fields: readonly Field[];
  readonly tools?: Content;
  readonly extras?: RowExtras;
  readonly onChange: (change: RowsChange) => void;
}

const NO_EXTRAS: RowExtras = {};

/** Adds a column of subjects to the table that has the biological replicates, if the design uses subjects. */
export function withSubject(fields: readonly Field[], layout: Layout): readonly Field[] {
  return fields.includes('biorep') && showsSubjects(layout) ? [...fields, 'subject'] : fields;
}

export function tableCard(options: TableOptions): TemplateResult {
  const { title, help, noun, rows, fields, tools, extras, onChange } = options;
  return html`<section class="card" aria-label=${title}>
    <h2>${title}</h2>
    <p class="muted">${help}</p>
    ${tools}
    <row-table
      class=${extras ? 'channels' : ''}
      noun=${noun}
      .rows=${rows}
      .fields=${fields}
      .extras=${extras ?? NO_EXTRAS}
      @rows-change=${(event: CustomEvent<RowsChange>) => onChange(event.detail)}
    ></row-table>
  </section>`;
}
