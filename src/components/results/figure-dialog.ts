import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { fail } from '../../common/problems.ts';
import { parseTypedNumber } from '../../core/input/table/numbers.ts';
import {
  ALL_FIGURES,
  type Display,
  type FigureStyle,
  STYLE_LIMITS,
  figureKey,
  styleOf,
  withEntry,
  withStyle,
  withoutBlanks,
} from '../../core/output/project/display.ts';
import { PIXELS_PER_MM, USUAL_FONT_POINTS, drawStandalone, fullTitle } from '../../exports/standalone.ts';
import { conditionColours } from '../../figures/colours.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Axis, Framing } from '../../figures/framing.ts';
import { workspace } from '../../state/app.ts';
import { PageElement, valueOf } from '../shared/element.ts';
import { type Content, button, closeDialog, messages, modal } from '../shared/parts.ts';

const rounded = (value: number): number => Number(value.toPrecision(3));

function setDisplay(changes: Partial<Display>): void {
  workspace.update({ display: { ...workspace.project.display, ...changes } });
}

/** A figure's title, size, font, axes and colours, beside the figure as it will be saved. Every change is kept at once. */
@customElement('figure-dialog')
export class FigureDialog extends PageElement {
  protected override readonly watched = [workspace];
  @property({ attribute: false }) figure!: Figure;
  @property() subject = '';
  /** What the page is zoomed to, which becomes the figure's range. */
  @property({ attribute: false }) zoom?: Framing;

  override firstUpdated(): void {
    const { zoom } = this;
    if (zoom) queueMicrotask(() => this.change(zoom));
  }

  override render(): TemplateResult {
    const { figure, subject } = this;
    const { display } = workspace.project;
    const style = styleOf(display, this.key);
    const { svg, axes } = drawStandalone(figure, subject, style);
    const inMillimetres = (side: string): number =>
      Math.round(Number(svg.getAttribute(side)) / PIXELS_PER_MM);
    const forAll = (): void => {
      const { width, height, fontSize } = style;
      const others = display.figures.map(
        ([key, { title, x, y }]) => [key, withoutBlanks({ title, x, y })] as const,
      );
      setDisplay({ figures: withEntry(others, ALL_FIGURES, withoutBlanks({ width, height, fontSize })) });
    };
    const reset = (): void =>
      setDisplay({ figures: withEntry(withEntry(display.figures, this.key), ALL_FIGURES) });
    const body = html`<div class="figure-editor">
        <div class="stack">
          <label class="field"
            ><span>Title</span
            ><input
              autocomplete="off"
              .value=${style.title ?? fullTitle(figure, subject)}
              @change=${(event: Event) => this.change({ title: valueOf(event).trim() })}
          /></label>
          <div class="toolbar fields">
            ${this.renderSize('Width (mm)', 'width', inMillimetres('width'))}
            ${axes ? this.renderSize('Height (mm)', 'height', inMillimetres('height')) : nothing}
            ${this.renderSize('Font (pt)', 'fontSize', style.fontSize ?? USUAL_FONT_POINTS)}
          </div>
          ${this.renderRange('x', axes?.x)} ${this.renderRange('y', axes?.y)}
          ${messages('error', this.problems)} ${this.renderColours(display)}
        </div>
        <div class="preview" role="img" aria-label="The figure as it will be saved">${svg}</div>
      </div>
      <div class="actions pinned">
        ${button('Done', closeDialog, { kind: 'primary' })}
        ${button('Use this size and font for all figures', forAll)}
        ${button('Reset', reset, { kind: 'quiet' })}
      </div>`;
    return modal('Edit the figure', body, () => this.emit('closed'), 'widest');
  }

  private get key(): string {
    return figureKey(this.figure.id, this.subject);
  }

  private change(changes: FigureStyle): void {
    setDisplay(withStyle(workspace.project.display, this.key, changes));
  }

  /** An empty field gives `undefined`, which goes back to the automatic value. */
  private renderNumber(text: string, value: number, apply: (value?: number) => void): TemplateResult {
    const onChange = (event: Event): unknown =>
      this.act('Changing the figure', () => {
        const typed = valueOf(event).trim().replace('−', '-');
        apply(
          typed === ''
            ? undefined
            : (parseTypedNumber(typed) ?? fail({ message: `${text} is not a number.`, remedy: '' })),
        );
      });
    return html`<label class="field"
      ><span>${text}</span
      ><input
        class="tiny"
        autocomplete="off"
        inputmode="decimal"
        .value=${live(String(value))}
        @change=${onChange}
    /></label>`;
  }

  private renderSize(text: string, key: keyof typeof STYLE_LIMITS, value: number): TemplateResult {
    const [low, high] = STYLE_LIMITS[key];
    return this.renderNumber(text, value, (typed) => {
      if (typed !== undefined && (typed < low || typed > high))
        fail({ message: `${text} must be from ${low} to ${high}.`, remedy: '' });
      this.change({ [key]: typed });
    });
  }

  private renderRange(name: 'x' | 'y', axis?: Axis): Content {
    if (!axis) return nothing;
    const limitField = (text: string, at: number): TemplateResult =>
      this.renderNumber(`${name} ${text}`, rounded(axis.domain[at]), (typed) => {
        const [low, high] = axis.domain.map((limit, end) => (end === at ? (typed ?? limit) : limit));
        if (low >= high) fail({ message: `The ${name} axis must end above where it starts.`, remedy: '' });
        this.change({ [name]: typed === undefined ? undefined : [low, high] });
      });
    return html`<div class="toolbar fields">${['from', 'to'].map(limitField)}</div>`;
  }

  private renderColours(display: Display): TemplateResult {
    const conditions = workspace.study?.design.conditions ?? [];
    const colours = conditionColours(conditions, conditions, display.colours);
    const pick = (condition: string, at: number): TemplateResult =>
      html`<label class="choice">
        <input
          type="color"
          .value=${colours[at]}
          @change=${(event: Event) => setDisplay({ colours: withEntry(display.colours, condition, valueOf(event)) })}
        />
        <span>${condition}</span>
      </label>`;
    return html`<fieldset class="colours">
      <legend>Colours, in all figures</legend>
      ${conditions.map(pick)}
      ${display.colours.length > 0 ? button('Usual colours', () => setDisplay({ colours: [] }), { kind: 'small' }) : nothing}
    </fieldset>`;
  }
}
