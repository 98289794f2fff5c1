import { type TemplateResult, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { autosave, intake, readQueue, updates, workspace } from '../../state/app.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, message, messages } from '../shared/parts.ts';

/** What concerns the whole app: saving that failed, another tab, a new version, a corrected project. */
@customElement('app-banners')
export class AppBanners extends PageElement {
  protected override readonly watched = [workspace, autosave, updates, readQueue, intake];

  override render(): TemplateResult {
    return html`${this.renderSaving()}${this.renderUpdate()}${this.renderCorrections()}${this.renderIntake()}${messages('error', this.problems)}`;
  }

  private renderIntake(): Content {
    const dismiss = button('Dismiss', () => intake.dismiss(), { kind: 'quiet' });
    return [
      ...intake.problems.map((problem) => message('error', problem, dismiss)),
      ...intake.notes.map((note) => message('warning', note, dismiss)),
    ];
  }

  private renderCorrections(): Content {
    const { corrections } = workspace.project;
    return corrections.map((correction) => {
      const dismiss = (): void =>
        workspace.update({ corrections: corrections.filter((other) => other !== correction) });
      return message('warning', correction, button('Dismiss', dismiss, { kind: 'quiet' }));
    });
  }

  private renderSaving(): Content {
    const { state } = autosave;
    if (state.kind === 'failed')
      return message(
        'warning',
        state.problem,
        autosave.hasUnsavedWork ? button('Try again', () => autosave.save()) : undefined,
      );
    if (state.kind !== 'conflict') return nothing;
    return message(
      'error',
      {
        message:
          'This project was changed or deleted in another tab, so your latest changes here are not saved.',
        remedy: 'Nothing has been overwritten.',
      },
      [
        button('Keep mine as a copy', () => autosave.keepAsCopy(), { kind: 'primary' }),
        button("Load the other tab's version", () =>
          this.act('Loading', () => autosave.open(workspace.project.id)),
        ),
      ],
    );
  }

  private renderUpdate(): Content {
    if (updates.state === 'current') return nothing;
    const isBusy = readQueue.jobs.length > 0 || autosave.hasUnsavedWork;
    return message(
      'info',
      {
        message:
          updates.state === 'waiting' ? 'A new version is available.' : 'The app was updated in another tab.',
        remedy: isBusy
          ? 'You can update once your work here is saved.'
          : 'Updating reloads the page; your projects are kept.',
      },
      [
        button('Update now', () => updates.accept(), { disabled: isBusy }),
        button('Later', () => updates.dismiss(), { kind: 'quiet' }),
      ],
    );
  }
}
