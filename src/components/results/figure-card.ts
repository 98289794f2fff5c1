import { type PropertyValues, type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { sameValue } from '../../common/collections.ts';
import { problemsOf } from '../../common/problems.ts';
import { safeFileName } from '../../common/text.ts';
import { type FigureStyle, figureKey, styleOf, withStyle } from '../../core/output/project/display.ts';
import { download } from '../../exports/download.ts';
import { FIGURE_FORMATS, type FigureFormat, figureFile } from '../../exports/figure-files.ts';
import { warmUpCharts } from '../../figures/canvas.ts';
import type { Figure } from '../../figures/figure.ts';
import { type FramedDrawing, type Framing, drawFramed } from '../../figures/framing.ts';
import { nextTask } from '../../next-task.ts';
import { workspace } from '../../state/app.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, messages } from '../shared/parts.ts';
import './figure-dialog.ts';
import {
  BoxSelection,
  type SampleAtPointer,
  placeOf,
  ringProteins,
  rowAt,
  sampleAt,
  tipPlace,
} from './pointing.ts';

const LEAST_WIDTH = 280;

/** Figures are drawn one to a task, so that a page full of them stays responsive. */
let drawQueue: Promise<unknown> = nextTask().then(warmUpCharts);

/**
 * Draws its figure once it is in view. Dots fire `protein-hover` and `protein-select` with their row, a box dragged
 * around some fires `proteins-select` with theirs, and a sample's button fires `sample-leave-out`.
 */
@customElement('figure-card')
export class FigureCard extends PageElement {
  protected override readonly watched = [workspace];
  @property({ attribute: false }) figure!: Figure;
  /** Added to the title and file name on export. */
  @property() subject = '';
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @property({ attribute: false }) describe?: (row: number) => string;
  @state() private isCustomising = false;
  @state() private sample?: SampleAtPointer;
  /** The box that the user last dragged, and the one that the figure is zoomed to. */
  @state() private box?: Framing;
  @state() private zoom?: Framing;
  private drawn?: FramedDrawing & { figure: Figure; width: number; framing: Framing };
  private isInView = false;
  private readonly dragging = new BoxSelection((rows, box) => {
    this.box = box;
    this.emit('proteins-select', rows);
  });
  private readonly inView = new IntersectionObserver(
    (entries) => {
      this.isInView = entries[entries.length - 1].isIntersecting;
      this.schedule();
    },
    { rootMargin: '300px' },
  );
  private readonly resized = new ResizeObserver(() => this.schedule());

  override connectedCallback(): void {
    super.connectedCallback();
    this.inView.observe(this);
    this.resized.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.inView.disconnect();
    this.resized.disconnect();
  }

  override willUpdate(changed: PropertyValues<this>): void {
    const before = changed.get('figure');
    if (changed.has('subject') || (before && before.id !== this.figure.id)) this.box = this.zoom = undefined;
    if (before) this.sample = undefined;
  }

  override render(): TemplateResult {
    const { figure, subject, box, zoom } = this;
    const { title, caption } = figure;
    const small = (text: string, act: () => void, label?: string): TemplateResult =>
      button(text, act, { kind: 'small quiet', label });
    const save = (format: FigureFormat): TemplateResult =>
      small(format.toUpperCase(), () => this.save(format), `Save ${title} as ${format.toUpperCase()}`);
    return html`<div class="figure-head">
        <h2>${this.chosenStyle.title || title}</h2>
        <div class="actions">
          ${box && box !== zoom ? small('Zoom in', () => (this.zoom = box)) : nothing}
          ${(this.framing.x ?? this.framing.y) ? small(zoom ? 'Zoom out' : 'Full range', () => this.zoomOut()) : nothing}
          ${small('Edit', () => (this.isCustomising = true), `Edit ${title}`)}${FIGURE_FORMATS.map(save)}
        </div>
      </div>
      ${messages('error', this.problems)}
      <figure
        @pointerleave=${(event: PointerEvent) => event.pointerType === 'mouse' && (this.sample = undefined)}
      >
        <div
          class="drawing"
          role="img"
          aria-label=${title}
          @pointerdown=${(event: PointerEvent) => this.dragging.start(event, this.drawn)}
          @pointermove=${(event: PointerEvent) => this.onPointerMove(event)}
          @pointerup=${(event: PointerEvent) => this.dragging.end(event) || this.onClick(event)}
          @pointerleave=${() => this.drawn?.points && this.emit('protein-hover')}
        ></div>
        <div class="tip" hidden></div>
        ${this.renderSample()}
        <figcaption>${caption}</figcaption>
      </figure>
      ${
        this.isCustomising
          ? html`<figure-dialog
              .figure=${figure}
              .subject=${subject}
              .zoom=${zoom}
              @closed=${() => {
                this.isCustomising = false;
                this.zoom = this.box = undefined;
              }}
            ></figure-dialog>`
          : nothing
      }`;
  }

  override updated(): void {
    this.dataset.figure = this.figure.id;
    if (this.drawn?.figure === this.figure && sameValue(this.drawn.framing, this.framing))
      this.markProteins();
    else this.schedule();
  }

  private get chosenStyle(): FigureStyle {
    return { ...styleOf(workspace.project.display, figureKey(this.figure.id, this.subject)), ...this.zoom };
  }

  private get framing(): Framing {
    const { x, y } = this.chosenStyle;
    return { x, y };
  }

  /** Leaves the zoom or, without one, the ranges that the figure was given. */
  private zoomOut(): void {
    const { display } = workspace.project;
    const key = figureKey(this.figure.id, this.subject);
    if (!this.zoom) workspace.update({ display: withStyle(display, key, { x: undefined, y: undefined }) });
    this.zoom = this.box = undefined;
  }

  private renderSample(): Content {
    const { sample, drawn } = this;
    if (!sample || !drawn) return nothing;
    return html`<div class="sample-tip" .style=${tipPlace(sample.x, sample.y, drawn.width, 0)}>
      <strong>${sample.region.name}</strong>
      ${button('Leave out', () => this.emit('sample-leave-out', sample.region.sample), { kind: 'small', label: `Leave out ${sample.region.name}` })}
    </div>`;
  }

  private onPointerMove(event: PointerEvent): void {
    const { drawn } = this;
    if (!drawn || this.dragging.move(event)) return;
    const place = placeOf(event, drawn);
    if (drawn.points) this.emit('protein-hover', rowAt(drawn.points, place));
    this.sample = sampleAt(drawn, place, this.sample);
  }

  private onClick(event: PointerEvent): void {
    const { drawn } = this;
    if (!drawn) return;
    const place = placeOf(event, drawn);
    const row = drawn.points && rowAt(drawn.points, place);
    if (row !== undefined) this.emit('protein-select', row);
    // Touch has no hover, so a tap shows the sample's tip too.
    this.sample = sampleAt(drawn, place, this.sample);
  }

  /** Queues a drawing. The figure's slow preparations run first, one to a task. */
  private schedule(): void {
    drawQueue = drawQueue.then(nextTask).then(async () => {
      const { figure } = this;
      for (const step of this.drawn?.figure === figure ? [] : (figure.steps ?? [])) {
        if (!this.isConnected || !this.isInView) break;
        try {
          step();
        } catch {
          // Drawing meets the same error, and shows it.
        }
        await nextTask();
      }
      this.draw();
    });
  }

  private draw(): void {
    const { figure, framing } = this;
    const holder = this.querySelector('.drawing');
    if (!holder || !this.isConnected) return;
    const width = Math.max(LEAST_WIDTH, Math.floor(holder.clientWidth));
    if (this.drawn?.figure === figure && this.drawn.width === width && sameValue(this.drawn.framing, framing))
      return;
    // An outdated drawing must never be seen under a new title.
    if (!this.isInView) {
      if (this.drawn?.figure !== figure) holder.replaceChildren();
      this.drawn = undefined;
      return;
    }
    holder.replaceChildren();
    try {
      this.drawn = { ...drawFramed(figure, width, framing), figure, width, framing };
      holder.append(this.drawn.svg);
      this.markProteins();
    } catch (error) {
      if (this.problems.length === 0) this.problems = problemsOf(error, 'Drawing the figure');
    }
  }

  private markProteins(): void {
    const tip = this.querySelector<HTMLElement>('.tip');
    if (!tip || !this.drawn) return;
    const hovered = ringProteins(this.drawn, this.selected, this.hovered);
    tip.hidden = !hovered || !this.describe;
    if (!hovered || !this.describe) return;
    tip.textContent = this.describe(hovered.row);
    tip.style.cssText = tipPlace(hovered.x, hovered.y, this.drawn.width, 10);
  }

  private save(format: FigureFormat): void {
    const { figure, subject } = this;
    void this.act('Saving the figure', async () =>
      download(
        `${subject && `${safeFileName(subject)}_`}${figure.id}.${format}`,
        await figureFile(figure, subject, format, this.chosenStyle),
      ),
    );
  }
}
