import { type PropertyValues, type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { PageElement, valueOf } from './element.ts';

let count = 0;

/** Fires `number` for each valid value as it is typed. While the text is invalid, it says why and the last valid value holds. */
@customElement('number-field')
export class NumberField extends PageElement {
  @property() label = '';
  @property() help = '';
  @property({ type: Number }) value = 0;
  @property({ attribute: false }) parse: (text: string, what: string) => number = Number;
  @state() private text = '';
  private lastValid?: number;
  private readonly noteId = `number-note-${count++}`;

  override willUpdate(changed: PropertyValues<this>): void {
    if (!changed.has('value') || this.value === this.lastValid) return;
    this.text = String((this.lastValid = this.value));
    this.problems = [];
  }

  override render(): TemplateResult {
    const [problem] = this.problems;
    return html`<label class="field">
        <span>${this.label}</span>
        <input
          class="short"
          inputmode="decimal"
          autocomplete="off"
          .value=${this.text}
          aria-invalid=${problem !== undefined}
          aria-describedby=${this.noteId}
          @input=${(event: Event) => this.onInput(valueOf(event))}
        />
      </label>
      <small id=${this.noteId} class=${problem ? 'invalid' : ''} aria-live="polite"
        >${problem ? `${problem.remedy} Until then, ${this.value} is used.` : this.help || nothing}</small
      >`;
  }

  private onInput(text: string): void {
    this.text = text;
    void this.act('Reading the number', () =>
      this.emit('number', (this.lastValid = this.parse(text, this.label))),
    );
  }
}
