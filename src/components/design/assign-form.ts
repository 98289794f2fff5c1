// The form under a table that gives the selected rows a condition, replicate numbers or a mixture.

import { type TemplateResult, html, nothing } from 'lit';
import { fail } from '../../common/problems.ts';
import { capitalised, tidy } from '../../common/text.ts';
import { type Placement, groupField, isTextField, requireOrdinal } from '../../core/design/edits/rows.ts';
import { FIELD_NAMES, type Field } from '../../core/design/layout.ts';

export function placementOf(typed: (name: string) => string): Placement {
  const number = (field: Field): number | undefined =>
    typed(field) ? requireOrdinal(typed(field), field) : undefined;
  const placement = {
    condition: tidy(typed('condition')) || undefined,
    biorep: number('biorep'),
    mixture: number('mixture'),
    techrep: number('techrep'),
    subject: tidy(typed('subject')) || undefined,
  };
  if (Object.values(placement).every((value) => value === undefined))
    fail({ message: 'There is nothing to assign.', remedy: 'Fill in at least one of the boxes.' });
  return placement;
}

export interface AssignForm {
  readonly fields: readonly Field[];
  readonly selectedCount: number;
  readonly conditionList: string;
  readonly onSubmit: (event: SubmitEvent) => void;
}

export function assignForm({ fields, selectedCount, conditionList, onSubmit }: AssignForm): TemplateResult {
  const input = (field: Field): TemplateResult =>
    html`<label class="field">
      <span>${capitalised(FIELD_NAMES[field])}</span>
      <input
        name=${field}
        autocomplete="off"
        inputmode=${isTextField(field) ? 'text' : 'numeric'}
        list=${field === 'condition' ? conditionList : nothing}
        placeholder=${field === 'techrep' && fields.includes(groupField(fields)) ? 'automatic' : nothing}
      />
    </label>`;
  return html`<form class="assign" @submit=${onSubmit}>
    ${fields.filter((field) => field !== 'fraction').map(input)}
    <button class="primary" ?disabled=${selectedCount === 0}>
      Assign to ${selectedCount > 0 ? selectedCount : ''} selected
    </button>
  </form>`;
}
