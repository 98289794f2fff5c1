import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { sameValue } from '../../common/collections.ts';
import { fail } from '../../common/problems.ts';
import {
  questionAsSentence,
  factorialChoices,
  groupAgainstGroup,
  trendChoices,
} from '../../core/design/question-choices.ts';
import { describedSamples } from '../../core/design/attributes.ts';
import { parseContrast } from '../../core/design/contrast-text.ts';
import { factorsInNames, splitConditionNames } from '../../core/design/edits/attributes.ts';
import { ALL_PAIRS, type QuestionChoice } from '../../core/model/questions.ts';
import { type Design, withoutConditions } from '../../core/model/samples.ts';
import { workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement, submitted, toggled } from '../shared/element.ts';
import { type Content, button, checkbox, closeDialog, messages, modal, select } from '../shared/parts.ts';

function offersFor(design: Design, excluded: readonly string[]) {
  const included = withoutConditions(design, excluded);
  const samples = describedSamples(included);
  const factorial = factorialChoices(samples);
  return {
    conditions: included.conditions,
    offered: [...factorial, ...trendChoices(samples)],
    inNames: factorial.length === 0 ? factorsInNames(design.conditions) : undefined,
  };
}

/** What is compared, as sentences to tick. With two conditions and no numbers to follow, there is nothing to choose. */
@customElement('questions-card')
export class QuestionsCard extends PageElement {
  @property({ attribute: false }) study!: Study;
  @state() private sides?: readonly ReadonlySet<string>[];
  private readonly offers = memoised(offersFor);

  override render(): Content {
    const { design, settings, layout, dataset } = this.study;
    const { asks } = settings;
    const { conditions, offered, inNames } = this.offers(design, settings.excluded);
    if (conditions.length < 3 && offered.length === 0 && sameValue(asks, [ALL_PAIRS])) return nothing;
    const control = asks.find((ask) => ask.kind === 'control');
    const others = asks.filter(
      (ask) => ask !== control && ![ALL_PAIRS, ...offered].some((own) => sameValue(own, ask)),
    );
    const split = (): void => workspace.editLayout('split the names', splitConditionNames(layout, dataset));
    return html`<fieldset class="card questions">
      <legend>Questions</legend>
      ${this.renderAsk(ALL_PAIRS)}
      ${conditions.length > 2 || control ? this.renderControl(conditions, control) : nothing}
      ${[...offered, ...others].map((ask) => this.renderAsk(ask))}
      <div class="toolbar">
        ${conditions.length > 2 ? button('Compare chosen conditions…', () => this.open(), { kind: 'small' }) : nothing}
        ${inNames ? button(`Treat ${inNames.names.join(' and ')} as two factors`, split, { kind: 'small' }) : nothing}
      </div>
      ${this.sides ? this.renderChooser(conditions, this.sides) : nothing}
    </fieldset>`;
  }

  private setAsks(asks: readonly QuestionChoice[]): void {
    workspace.editSettings('change the questions', { asks });
  }

  private renderAsk(ask: QuestionChoice): TemplateResult {
    const { asks } = this.study.settings;
    const rest = asks.filter((own) => !sameValue(own, ask));
    return checkbox(questionAsSentence(ask), rest.length < asks.length, (isOn) =>
      this.setAsks(isOn ? [...rest, ask] : rest),
    );
  }

  /** All pairs hold each against the control already, so choosing this one replaces that. */
  private renderControl(
    conditions: readonly string[],
    chosen: (QuestionChoice & { kind: 'control' }) | undefined,
  ): TemplateResult {
    const rest = this.study.settings.asks.filter((ask) => ask !== chosen);
    const choose = (control: string): void =>
      this.setAsks([{ kind: 'control', control }, ...rest.filter(({ kind }) => kind !== 'all-pairs')]);
    const choices = [...new Set([...conditions, chosen?.control ?? conditions[0]])].map((value) => ({
      value,
      text: value,
    }));
    return html`${checkbox('How does each condition differ from a control?', chosen !== undefined, (isOn) => (isOn ? choose(conditions[0]) : this.setAsks(rest)))}
    ${chosen ? html`<div class="columns indented">${select('Control', choices, chosen.control, choose)}</div>` : nothing}`;
  }

  private open(): void {
    this.problems = [];
    this.sides = [new Set(), new Set()];
  }

  private renderChooser(
    conditions: readonly string[],
    sides: readonly ReadonlySet<string>[],
  ): TemplateResult {
    const [top, bottom] = sides.map((side) => conditions.filter((name) => side.has(name)));
    const toggle = (side: number, name: string): void => {
      this.sides = sides.map((own, at) => (at === side || own.has(name) ? toggled(own, name) : own));
    };
    const submit = (event: SubmitEvent): void => {
      const formula = submitted(event)('formula');
      void this.act('Adding the question', () => {
        if (!formula && Math.min(top.length, bottom.length) === 0)
          fail({ message: 'A side has no condition.', remedy: 'Tick at least one on each side.' });
        const ask = formula ? parseContrast(formula, conditions) : groupAgainstGroup(top, bottom);
        closeDialog(this);
        this.setAsks([...this.study.settings.asks.filter((own) => !sameValue(own, ask)), ask]);
      });
    };
    const column = (legend: string, side: number): TemplateResult =>
      html`<fieldset>
        <legend>${legend}</legend>
        ${conditions.map((name) => checkbox(name, sides[side].has(name), () => toggle(side, name)))}
      </fieldset>`;
    const body = html`<form class="stack" @submit=${submit}>
      <div class="columns">${['Compare', 'With'].map(column)}</div>
      <p role="status">
        ${top.length > 0 && bottom.length > 0 ? questionAsSentence(groupAgainstGroup(top, bottom)) : 'Several conditions on a side count as their mean.'}
      </p>
      <details>
        <summary>Or type a contrast</summary>
        <label class="field"
          ><span>Contrast</span><input name="formula" autocomplete="off" placeholder="name=(D-C)-(B-A)"
        /></label>
      </details>
      ${messages('error', this.problems)}
      <div class="actions"><button class="primary">Add question</button>${button('Cancel', closeDialog)}</div>
    </form>`;
    return modal('Compare chosen conditions', body, () => (this.sides = undefined));
  }
}
