import { type ReactiveControllerHost, type TemplateResult, html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';

/** Must equal `--row` in the style sheet. */
const ROW_HEIGHT = 34;
const RENDERED_ROWS = 50;
const ROWS_ABOVE = 12;

/** Renders only the rows near the view. Unlike a list virtualiser, it keeps them in a real table, which screen readers need. */
export class RowWindow {
  private first = 0;

  constructor(private readonly host: ReactiveControllerHost & Element) {}

  readonly onScroll = (event: Event): void => this.follow(event.target as Element);

  rows<Item>(
    items: readonly Item[],
    keyOf: (item: Item) => unknown,
    render: (item: Item, index: number) => TemplateResult,
  ): TemplateResult {
    const first = this.firstOf(items.length);
    const shown = items.slice(first, first + RENDERED_ROWS);
    const spacer = (rows: number): unknown =>
      rows > 0 ? html`<tr aria-hidden="true" .style=${`height:${rows * ROW_HEIGHT}px`}></tr>` : nothing;
    return html`${spacer(first)}${repeat(shown, keyOf, (item, offset) => render(item, first + offset))}${spacer(items.length - first - shown.length)}`;
  }

  /** The row that Tab should stop at: the wanted one, or if that is not rendered, one in view. */
  tabStop(wanted: number, count: number): number {
    const first = this.firstOf(count);
    return wanted >= first && wanted < Math.min(count, first + RENDERED_ROWS)
      ? wanted
      : Math.min(count - 1, first && first + ROWS_ABOVE);
  }

  /** Scrolls just enough to show a row. */
  async reveal(index: number): Promise<void> {
    const scroller = this.host.querySelector('.table-scroll');
    if (!scroller) return;
    const headHeight = scroller.querySelector('thead')?.offsetHeight ?? ROW_HEIGHT;
    const lowest = (index + 1) * ROW_HEIGHT + headHeight - scroller.clientHeight;
    scroller.scrollTop = Math.min(index * ROW_HEIGHT, Math.max(scroller.scrollTop, lowest));
    this.follow(scroller);
    await this.host.updateComplete;
  }

  private firstOf(count: number): number {
    return Math.max(0, Math.min(this.first, count - RENDERED_ROWS));
  }

  private follow(scroller: Element): void {
    const first = Math.max(0, Math.floor(scroller.scrollTop / ROW_HEIGHT) - ROWS_ABOVE);
    if (first === this.first) return;
    this.first = first;
    this.host.requestUpdate();
  }
}
