import { type TemplateResult, html } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Problem } from '../../core/problems.ts';
import { readChoices } from '../../core/design/settings.ts';
import { autosave, readQueue, workspace } from '../../state/app.ts';
import type { SaveState } from '../../state/autosave.ts';
import { projectTitle } from '../../storage/project.ts';
import { withLoader } from '../../workers/clients.ts';
import { PageElement } from '../shared/element.ts';
import { button, fileButton, message, messages } from '../shared/parts.ts';

const SAVE_STATES: Record<SaveState['kind'], string> = {
  nothingToSave: '',
  saving: 'Saving…',
  saved: 'Saved on this computer',
  conflict: 'Not saved',
  failed: 'Not saved',
};

/** The open project's name, and the parameters file, which can be saved and loaded at any step. */
@customElement('project-bar')
export class ProjectBar extends PageElement {
  @state() private notes: readonly Problem[] = [];

  constructor() {
    super();
    this.watch(workspace, autosave);
  }

  override render(): TemplateResult {
    const disabled = !workspace.study;
    const dismiss = (note: Problem): TemplateResult =>
      button('Dismiss', () => (this.notes = this.notes.filter((other) => other !== note)), { kind: 'quiet' });
    return html`<div class="project-bar">
        <span class="title">${projectTitle(workspace.project)}</span>
        <span class="muted save-state">${SAVE_STATES[autosave.state.kind]}</span>
        <div class="actions">
          ${fileButton('Load parameters', ([file]) => this.load(file), { kind: 'quiet', disabled })}
          ${button('Save parameters', () => this.save(), { kind: 'quiet', disabled })}
        </div>
      </div>
      ${messages('error', this.problems)}
      ${this.problems.length > 0 ? html`<p class="muted">Nothing was changed. ${button('Dismiss', () => (this.problems = []), { kind: 'quiet' })}</p>` : ''}
      ${this.notes.map((note) => message('info', note, dismiss(note)))}`;
  }

  private save(): void {
    void this.act('Saving the parameters', async () => {
      const { downloadParameters } = await import('../../exports/parameters-file.ts');
      const limits = workspace.study ? downloadParameters(workspace.study) : [];
      this.notes = limits.map((limit) => ({
        message: limit,
        remedy: 'This app reads the file back exactly.',
      }));
    });
  }

  private load(file: File): void {
    this.notes = [];
    void this.act('Loading the parameters', async () => {
      const { files, chosenType } = workspace.project;
      const settings = await withLoader((loader) => loader.loadSettings(file));
      const summaries = await readQueue.summariesUnder(readChoices(settings));
      const { plan, correctedType, warnings } = await withLoader((loader) =>
        loader.loadParameters(file, summaries, chosenType),
      );
      if (workspace.project.files !== files) return;
      workspace.update({ chosenType: correctedType ?? chosenType });
      const { step } = workspace;
      workspace.edit('load parameters', plan);
      // Reading the files again holds the later steps up only for that long.
      if (readQueue.jobs.length > 0) await readQueue.whenIdle().then(() => workspace.update({ step }));
      this.notes = [
        { file: file.name, message: 'The design and the parameters are loaded.', remedy: '' },
        ...warnings,
      ];
    });
  }
}
