import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Problem } from '../../common/problems.ts';
import { autosave, downloads, intake, persistence, workspace } from '../../state/app.ts';
import type { SaveState } from '../../state/autosave.ts';
import { projectTitle } from '../../storage/project.ts';
import { PageElement } from '../shared/element.ts';
import { button, fileButton, message, messages, progress } from '../shared/parts.ts';

const SAVE_STATES: Record<SaveState['kind'], string> = {
  nothingToSave: '',
  saving: 'Saving…',
  saved: 'Saved on this computer',
  conflict: 'Not saved',
  failed: 'Not saved',
};

/** The open project's name, the files that it can be saved as at any step, and the download that is under way. */
@customElement('project-bar')
export class ProjectBar extends PageElement {
  protected override readonly watched = [workspace, autosave, persistence, downloads];
  @state() private notes: readonly Problem[] = [];

  override render(): TemplateResult {
    const { study } = workspace;
    const { job } = downloads;
    const dismiss = (note: Problem): TemplateResult =>
      button('Dismiss', () => (this.notes = this.notes.filter((other) => other !== note)), { kind: 'quiet' });
    return html`<div class="project-bar">
        <span class="title">${projectTitle(workspace.project)}</span>
        <span class="muted save-state">${SAVE_STATES[autosave.state.kind]}</span>
        <div class="actions">
          ${button('Save project', () => study && downloads.project(study), { kind: 'quiet', disabled: !study || job !== undefined })}
          ${fileButton('Load parameters', ([file]) => this.load(file), { kind: 'quiet', disabled: !study })}
          ${button('Save parameters', () => this.save(), { kind: 'quiet', disabled: !study })}
        </div>
        ${persistence.state === 'refused' ? html`<small class="eviction" role="status">The browser refused persistent storage, and may erase this project. Save it as a file to keep it.</small>` : nothing}
      </div>
      ${job ? html`<div class="card floating">${progress(job.stage, job.share, () => job.cancel.abort())}</div>` : nothing}
      ${messages('error', [...this.problems, ...downloads.problems])}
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
      const warnings = await intake.loadParameters(file);
      if (warnings)
        this.notes = [
          { file: file.name, message: 'The design and the parameters are loaded.', remedy: '' },
          ...warnings,
        ];
    });
  }
}
