import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { sameValue, unique } from '../../common/collections.ts';
import { fail } from '../../common/problems.ts';
import {
  describeNumbers,
  questionAsSentence,
  factorialChoices,
  groupAgainstGroup,
  trendChoices,
} from '../../core/design/question-choices.ts';
import { type DescribedSample, describedSamples, valuesOf } from '../../core/design/attributes.ts';
import { parseContrast } from '../../core/design/contrast-text.ts';
import { factorsInNames, splitConditionNames } from '../../core/design/edits/attributes.ts';
import { lineFactors } from '../../core/design/series.ts';
import { asNumbers } from '../../core/guess/numbers.ts';
import { AGAINST_ZERO, ALL_PAIRS, type QuestionChoice } from '../../core/model/questions.ts';
import { type Design, withoutConditions } from '../../core/model/samples.ts';
import { workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement, submitted, toggled } from '../shared/element.ts';
import {
  type Content,
  button,
  checkbox,
  closeDialog,
  messages,
  modal,
  plainChoice,
  select,
} from '../shared/parts.ts';

type TrendChoice = QuestionChoice & { kind: 'trend' };

/** A trend is the same question whatever its lines. */
const isSameQuestion = (a: QuestionChoice, b: QuestionChoice): boolean =>
  a.kind === 'trend' && b.kind === 'trend' ? a.attribute === b.attribute : sameValue(a, b);

function offersFor(design: Design, excluded: readonly string[], mayBeRatios?: boolean) {
  const included = withoutConditions(design, excluded);
  const samples = describedSamples(included);
  const factorial = factorialChoices(samples);
  return {
    conditions: included.conditions,
    samples,
    offered: [...factorial, ...trendChoices(samples), ...(mayBeRatios ? [AGAINST_ZERO] : [])],
    inNames: factorial.length === 0 ? factorsInNames(design.conditions) : undefined,
  };
}

/** What is compared, as sentences to tick. Hidden if there are only two conditions and nothing else to offer. */
@customElement('questions-card')
export class QuestionsCard extends PageElement {
  @property({ attribute: false }) study!: Study;
  /** The conditions ticked on each side of a new comparison, while its dialog is open. */
  @state() private sides?: readonly ReadonlySet<string>[];
  private readonly offers = memoised(offersFor);

  override render(): Content {
    const { design, settings, layout, dataset } = this.study;
    const questions = settings.asks;
    const { conditions, samples, offered, inNames } = this.offers(
      design,
      settings.excluded,
      dataset.mayBeRatios,
    );
    const usual = settings.pullDownControl
      ? { kind: 'control', control: settings.pullDownControl }
      : ALL_PAIRS;
    if (conditions.length < 3 && offered.length === 0 && sameValue(questions, [usual])) return nothing;
    const control = questions.find((question) => question.kind === 'control');
    const others = questions.filter(
      (question) =>
        question !== control && ![ALL_PAIRS, ...offered].some((other) => isSameQuestion(other, question)),
    );
    const split = (): void => workspace.editLayout('split the names', splitConditionNames(layout, dataset));
    return html`<fieldset class="card questions">
      <legend>Questions</legend>
      ${conditions.length > 1 || questions.some(({ kind }) => kind === 'all-pairs') ? this.renderQuestion(ALL_PAIRS, samples) : nothing}
      ${conditions.length > 2 || control ? this.renderControl(conditions, control) : nothing}
      ${[...offered, ...others].map((question) => this.renderQuestion(question, samples))}
      <div class="toolbar">
        ${conditions.length > 2 ? button('Compare chosen conditions…', () => this.open(), { kind: 'small' }) : nothing}
        ${inNames ? button(`Treat ${inNames.names.join(' and ')} as two factors`, split, { kind: 'small' }) : nothing}
      </div>
      ${this.sides ? this.renderChooser(conditions, this.sides) : nothing}
    </fieldset>`;
  }

  private setQuestions(asks: readonly QuestionChoice[]): void {
    workspace.editSettings('change the questions', { asks });
  }

  private renderQuestion(question: QuestionChoice, samples: readonly DescribedSample[]): TemplateResult {
    const { asks } = this.study.settings;
    const chosen = asks.find((other) => isSameQuestion(other, question));
    const rest = asks.filter((other) => other !== chosen);
    // With one condition there are no pairs, so another question takes their place.
    const kept =
      this.study.design.conditions.length > 1 ? rest : rest.filter(({ kind }) => kind !== 'all-pairs');
    const texts = question.kind === 'trend' ? valuesOf(samples, question.attribute) : [];
    const numbers = asNumbers(texts);
    const help = numbers
      ? describeNumbers(texts, numbers)
      : question.kind === 'zero'
        ? 'For a table of ratios, such as heavy over light or treated over control.'
        : undefined;
    const toggle = (isOn: boolean): void =>
      workspace.editSettings('change the questions', {
        asks: isOn ? [...kept, question] : rest,
        ...(question.kind === 'zero' && { invertedRatios: [] }),
      });
    return html`${checkbox(questionAsSentence(question), chosen !== undefined, toggle, help)}
    ${chosen?.kind === 'trend' ? this.renderLines(chosen, samples) : chosen?.kind === 'zero' ? this.renderInverted() : nothing}`;
  }

  private renderLines(trend: TrendChoice, samples: readonly DescribedSample[]): Content {
    const names = lineFactors(samples, trend.attribute);
    const by = trend.by ?? names;
    const choose = (name: string): void =>
      this.setQuestions(
        this.study.settings.asks.map((other) =>
          other === trend ? { ...trend, by: [...toggled(new Set(by), name)] } : other,
        ),
      );
    return names.length > 0
      ? html`<div class="indented">
          ${names.map((name) => checkbox(`A line for each value of ${name}`, by.includes(name), () => choose(name)))}
        </div>`
      : nothing;
  }

  private renderInverted(): TemplateResult {
    const { design, settings } = this.study;
    const inverted = new Set(settings.invertedRatios);
    const invert = (name: string): void =>
      workspace.editSettings('invert a ratio', { invertedRatios: [...toggled(inverted, name)] });
    const names = unique([...design.assignments.map(({ rawFile }) => rawFile), ...inverted]);
    return html`<details class="indented" ?open=${inverted.size > 0}>
      <summary>Invert the ratios of replicates with swapped labels</summary>
      <div class="columns">
        ${names.map((name) => checkbox(name, inverted.has(name), () => invert(name)))}
      </div>
    </details>`;
  }

  /** Choosing a control unticks “all pairs”, which includes these comparisons already. */
  private renderControl(
    conditions: readonly string[],
    chosen: (QuestionChoice & { kind: 'control' }) | undefined,
  ): TemplateResult {
    const rest = this.study.settings.asks.filter((question) => question !== chosen);
    const choose = (control: string): void =>
      this.setQuestions([{ kind: 'control', control }, ...rest.filter(({ kind }) => kind !== 'all-pairs')]);
    const choices = unique([...conditions, chosen?.control ?? conditions[0]]).map(plainChoice);
    return html`${checkbox('How does each condition differ from a control?', chosen !== undefined, (isOn) => (isOn ? choose(conditions[0]) : this.setQuestions(rest)))}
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
      this.sides = sides.map((names, at) => (at === side || names.has(name) ? toggled(names, name) : names));
    };
    const submit = (event: SubmitEvent): void => {
      const formula = submitted(event)('formula');
      void this.act('Adding the question', () => {
        if (!formula && Math.min(top.length, bottom.length) === 0)
          fail({ message: 'A side has no condition.', remedy: 'Tick at least one on each side.' });
        const question = formula ? parseContrast(formula, conditions) : groupAgainstGroup(top, bottom);
        closeDialog(this);
        this.setQuestions([
          ...this.study.settings.asks.filter((other) => !sameValue(other, question)),
          question,
        ]);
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
