import { LitElement } from 'lit';
import { state } from 'lit/decorators.js';
import { type Problem, problemsOf } from '../../common/problems.ts';
import { nextTask } from '../../next-task.ts';
import type { Observable } from '../../state/observable.ts';
import { isAbort } from '../../workers/bridge.ts';

/** Renders into the page itself: one style sheet serves all, and labels and ids work across components. */
export class PageElement extends LitElement {
  /** Why the user's latest action in this element failed. */
  @state() protected problems: readonly Problem[] = [];

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  /** Whether the next rendering gets a task of its own. Only the first may: a second quick edit would build on stale values. */
  protected get isSlow(): boolean {
    return false;
  }

  protected override scheduleUpdate(): void | Promise<unknown> {
    return this.isSlow ? nextTask().then(() => super.scheduleUpdate()) : super.scheduleUpdate();
  }

  /** Renders again whenever one of these changes. */
  protected watch(...sources: Observable[]): void {
    let subscriptions: (() => void)[] = [];
    this.addController({
      hostConnected: () =>
        (subscriptions = sources.map((source) => source.subscribe(() => this.requestUpdate()))),
      hostDisconnected: () => subscriptions.forEach((end) => end()),
    });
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
  protected override get isSlow(): boolean {
    return !this.hasUpdated;
  }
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
