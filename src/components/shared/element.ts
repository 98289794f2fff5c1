import { LitElement } from 'lit';
import { state } from 'lit/decorators.js';
import { type Problem, problemsOf } from '../../common/problems.ts';
import { nextTask } from '../../next-task.ts';
import type { Observable } from '../../state/observable.ts';
import { isAbort } from '../../workers/bridge.ts';

/** The base of all components. It has no shadow DOM, so that one style sheet serves all, and labels and ids work across components. */
export class PageElement extends LitElement {
  /** Why the user's latest action in this element failed. */
  @state() protected problems: readonly Problem[] = [];
  /** The element renders again whenever one of these changes. */
  protected readonly watched: readonly Observable[] = [];
  /** Whether the first rendering waits for a new task. Later ones never do: a second quick edit would build on stale values. */
  protected readonly isSlow: boolean = false;
  private subscriptions: (() => void)[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    this.subscriptions = this.watched.map((source) => source.subscribe(() => this.requestUpdate()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override scheduleUpdate(): void | Promise<unknown> {
    if (this.hasUpdated || !this.isSlow) return super.scheduleUpdate();
    return nextTask().then(() => super.scheduleUpdate());
  }

  /** Runs a user's action, and resolves to whether it worked. A failure lands in `problems`; a cancellation does not. */
  protected async act(stage: string, action: () => unknown): Promise<boolean> {
    this.problems = [];
    try {
      await action();
      return true;
    } catch (error) {
      if (!isAbort(error)) this.problems = problemsOf(error, stage);
      return false;
    }
  }

  protected emit<Detail>(type: string, detail?: Detail): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }
}

/** For elements that are slow to build the first time. */
export class HeavyElement extends PageElement {
  protected override readonly isSlow = true;
}

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;
export const isChecked = (event: Event): boolean => (event.target as HTMLInputElement).checked;

/** The text of a submitted form's fields. The page never navigates. */
export function submitted(event: SubmitEvent): (name: string) => string {
  event.preventDefault();
  const data = new FormData(event.target as HTMLFormElement);
  return (name) => {
    const value = data.get(name);
    return typeof value === 'string' ? value.trim() : '';
  };
}

export function toggled<Item>(items: ReadonlySet<Item>, item: Item): Set<Item> {
  const next = new Set(items);
  if (!next.delete(item)) next.add(item);
  return next;
}
