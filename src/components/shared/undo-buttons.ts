import { type TemplateResult, html, nothing } from 'lit';
import type { Workspace } from '../../state/workspace.ts';

export function undoButtons(workspace: Workspace): TemplateResult {
  const historyButton = (text: string, label: string | undefined, onClick: () => void): TemplateResult =>
    html`<button
      type="button"
      ?disabled=${!label}
      title=${label ? `${text}: ${label}` : nothing}
      @click=${onClick}
    >
      ${text}
    </button>`;
  return html`${historyButton('Undo', workspace.undoLabel, () => workspace.undo())}
  ${historyButton('Redo', workspace.redoLabel, () => workspace.redo())}`;
}

/** Ctrl+Z and Ctrl+Y or Ctrl+Shift+Z, except in a dialog, a form's field or a search box, where they undo typing. */
export function undoByKey(workspace: Workspace, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    !['z', 'y'].includes(key) ||
    (event.target as Element).closest('dialog, form input, [type=search]')
  )
    return;
  event.preventDefault();
  // Blurring a cell commits what was typed in it, so that this is the edit that gets undone.
  if (event.target instanceof HTMLInputElement) {
    event.target.blur();
    event.target.focus();
  }
  if (key === 'y' || event.shiftKey) workspace.redo();
  else workspace.undo();
}
