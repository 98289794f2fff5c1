import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Problem } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import {
  mergeConditions,
  moveConditionEarlier,
  restoreConditions,
  setRole,
} from '../../core/design/edits/conditions.ts';
import type { Plan } from '../../core/design/layout.ts';
import type { ConditionInfo } from '../../core/design/resolve.ts';
import { QUALITY_ROLES, ROLE_NAMES, type Role } from '../../core/model/samples.ts';
import { REFERENCE_COLOUR, conditionColour } from '../../figures/colours.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement, submitted, toggled } from '../shared/element.ts';
import { button, checkbox, closeDialog, messages, modal, swatch } from '../shared/parts.ts';

/** Names, merges, restores and orders the conditions. */
@customElement('conditions-panel')
export class ConditionsPanel extends PageElement {
  @property({ attribute: false }) study!: Study;
  @state() private selected: ReadonlySet<string> = new Set();
  @state() private isNaming = false;
  @state() private notes: readonly Problem[] = [];

  override render(): TemplateResult {
    const { conditions, layout, dataset } = this.study;
    const chosen = conditions.filter(({ name }) => this.selected.has(name));
    const names = chosen.map(({ name }) => name);
    const moveUp = (): void =>
      workspace.editLayout('reorder conditions', moveConditionEarlier(layout, dataset, names[0]));
    const roleButton = (role: Role): TemplateResult => {
      const isMarked = chosen.length > 0 && chosen.every((condition) => condition.role === role);
      const mark = (): void =>
        this.apply('change a role', {
          ...this.study,
          layout: setRole(layout, dataset, names, isMarked ? undefined : role),
        });
      return button(`${isMarked ? 'Unmark' : 'Mark'} ${ROLE_NAMES[role]}`, mark, {
        kind: 'small',
        disabled: chosen.length === 0,
      });
    };
    const canHaveReferences = dataset.labels.length > 0 || conditions.some(({ isReference }) => isReference);
    const openNaming = (): void => {
      this.problems = [];
      this.isNaming = true;
    };
    return html`<h2>Conditions</h2>
      <p class="muted">Later conditions are compared against earlier ones, so put the control first.</p>
      ${
        conditions.length === 0
          ? html`<p class="empty">None yet.</p>`
          : html`<ul class="conditions">
              ${conditions.map((condition) => this.renderCondition(condition))}
            </ul>`
      }
      <div class="toolbar">
        ${button('Rename…', openNaming, { kind: 'small', disabled: chosen.length !== 1 })}
        ${button('Merge…', openNaming, { kind: 'small', disabled: chosen.length < 2 })}
        ${button('Restore', () => this.apply('restore conditions', restoreConditions(this.study, dataset, names)), { kind: 'small', disabled: !chosen.some(({ isMerged }) => isMerged) })}
        ${button('Move up', moveUp, { kind: 'small', disabled: chosen.length !== 1 || chosen[0] === conditions[0] })}
        ${canHaveReferences ? roleButton('reference') : nothing}
        ${chosen.length > 0 ? QUALITY_ROLES.map(roleButton) : nothing}
      </div>
      ${messages('warning', this.notes)} ${this.isNaming ? this.renderNaming(names) : nothing}`;
  }

  private renderCondition({ name, members, isMerged, role }: ConditionInfo): TemplateResult {
    const origin = members.length > 1 ? `merged: ${listed(members, 6)}` : `was ${members[0]}`;
    const text = html`${swatch(role ? REFERENCE_COLOUR : conditionColour(this.study.design.conditions.indexOf(name)))}${isMerged ? html`<strong>${name}</strong> <span class="badge">${origin}</span>` : name}${role ? html` <span class="badge">${role === 'reference' ? 'reference channel' : ROLE_NAMES[role]}</span>` : nothing}`;
    return html`<li>
      ${checkbox(text, this.selected.has(name), () => (this.selected = toggled(this.selected, name)))}
    </li>`;
  }

  private renderNaming(names: readonly string[]): TemplateResult {
    const isMerging = names.length > 1;
    const submit = (event: SubmitEvent): void => {
      const name = submitted(event)('name');
      void this.act('Naming the condition', () => {
        const plan = mergeConditions(this.study, this.study.dataset, names, name);
        closeDialog(this);
        this.apply(isMerging ? 'merge conditions' : 'rename a condition', plan);
      });
    };
    const body = html`<form class="stack" @submit=${submit}>
      <p>${listed(names.map(quoted), 8)} will ${isMerging ? 'be one condition.' : 'have this name.'}</p>
      <label class="field"
        ><span>Name of the condition</span><input name="name" autocomplete="off" autofocus
      /></label>
      ${messages('error', this.problems)}
      <div class="actions">
        <button class="primary">${isMerging ? 'Merge' : 'Rename'}</button>${button('Cancel', closeDialog)}
      </div>
    </form>`;
    return modal(isMerging ? 'Merge into one condition' : 'Rename', body, () => (this.isNaming = false));
  }

  private apply(label: string, plan: Plan): void {
    const lost = this.study.layout.swaps.length - plan.layout.swaps.length;
    const message = `${plural(lost, 'label swap')} no longer lay between two conditions and ${lost > 1 ? 'were' : 'was'} removed.`;
    this.notes = lost > 0 ? [{ message, remedy: 'Undo brings everything back.' }] : [];
    this.selected = new Set();
    workspace.edit(label, plan);
  }
}
