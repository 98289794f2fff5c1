import { type TemplateResult, html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { button } from '../shared/parts.ts';

export interface MenuItem {
  readonly text: string;
  readonly isEnabled: boolean;
  readonly choose: () => void;
}

/** A browser without popovers keeps its native context menu. The toolbars offer the same actions. */
export const HAS_MENUS = 'showPopover' in HTMLElement.prototype;

/** Open, at this point of the window, for as long as it is rendered. */
export function contextMenu(
  point: { x: number; y: number },
  items: readonly MenuItem[],
  onClose: () => void,
): TemplateResult {
  const show = (menu?: Element): void =>
    queueMicrotask(() => {
      if (!(menu instanceof HTMLElement) || !menu.isConnected || menu.matches(':popover-open')) return;
      menu.showPopover();
      menu.style.left = `${Math.max(0, Math.min(point.x, innerWidth - menu.offsetWidth - 8))}px`;
      menu.style.top = `${Math.max(0, Math.min(point.y, innerHeight - menu.offsetHeight - 8))}px`;
      menu.querySelector('button')?.focus();
    });
  const onKey = (event: KeyboardEvent): void => {
    const buttons = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>('button:enabled')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Escape') onClose();
    if (!step) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(event.target as HTMLElement) + step) % buttons.length)?.focus();
  };
  const onFocusOut = (event: FocusEvent): void => {
    if (!(event.currentTarget as Element).contains(event.relatedTarget as Node | null)) onClose();
  };
  const item = ({ text, isEnabled, choose }: MenuItem): TemplateResult =>
    button(text, () => [choose(), onClose()], { kind: 'quiet', disabled: !isEnabled });
  // A manual popover: on systems that open menus on the press, the release would at once dismiss an automatic one.
  return html`<div
    popover="manual"
    class="menu"
    role="group"
    aria-label="Row actions"
    tabindex="-1"
    ${ref(show)}
    @keydown=${onKey}
    @focusout=${onFocusOut}
  >
    ${items.map(item)}
  </div>`;
}
