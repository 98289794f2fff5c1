import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { ProblemError } from '../../common/problems.ts';
import { quoted, tidy } from '../../common/text.ts';
import { autosave, geneSets, store, workspace } from '../../state/app.ts';
import type { ProjectRecord } from '../../storage/project.ts';
import { storageProblem } from '../../storage/store.ts';
import { PageElement, submitted } from '../shared/element.ts';
import { type Content, button, closeDialog, message, messages, modal } from '../shared/parts.ts';

interface Confirmation {
  readonly text: string;
  readonly buttonText: string;
  readonly action: () => Promise<unknown>;
}

/** Lists the projects stored in this browser, to open, rename, duplicate or delete. */
@customElement('projects-dialog')
export class ProjectsDialog extends PageElement {
  @state() private records?: readonly ProjectRecord[];
  @state() private renaming?: string;
  @state() private confirmation?: Confirmation;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.change(() => Promise.resolve());
  }

  override render(): TemplateResult {
    const erase: Confirmation = {
      text: 'Erase all projects and gene sets that this app has stored in this browser? Your own files are not touched.',
      buttonText: 'Erase for good',
      action: async () => {
        await autosave.startNew();
        await store.eraseEverything();
        geneSets.forget();
      },
    };
    const body = html`<p class="muted">
        Projects are saved as you work, in this browser only, with the values read from your files.
      </p>
      ${messages('error', this.problems)} ${this.renderConfirmation()}
      ${
        this.records?.length === 0
          ? html`<p class="empty">Nothing is stored yet.</p>`
          : html`<ul class="item-list">
              ${this.records?.map((record) => this.renderProject(record))}
            </ul>`
      }
      <div class="actions spread">
        ${button('New project', () => this.leave(() => autosave.startNew()), { kind: 'primary' })}
        ${button('Erase everything…', () => (this.confirmation = erase), { kind: 'danger' })}
      </div>`;
    return modal('Projects', body, () => this.emit('closed'));
  }

  override updated(): void {
    this.querySelector<HTMLElement>('.message.warning button, form input')?.focus();
  }

  private renderConfirmation(): Content {
    const { confirmation } = this;
    if (!confirmation) return nothing;
    return message('warning', { message: confirmation.text, remedy: 'This cannot be undone.' }, [
      button('Cancel', () => (this.confirmation = undefined)),
      button(confirmation.buttonText, () => this.change(confirmation.action), { kind: 'danger' }),
    ]);
  }

  private renderProject({ id, title, saved }: ProjectRecord): TemplateResult {
    const isOpen = id === workspace.project.id;
    if (this.renaming === id) {
      const rename = (event: SubmitEvent): void => {
        const name = tidy(submitted(event)('name'));
        void this.change(async () => (isOpen ? workspace.update({ name }) : store.rename(id, name)));
      };
      return html`<li>
        <form class="actions" @submit=${rename}>
          <input name="name" aria-label="Project name" .value=${title} required /><button>Save name</button>
        </form>
      </li>`;
    }
    const remove: Confirmation = {
      text: `Delete ${quoted(title)}?`,
      buttonText: 'Delete for good',
      action: async () => {
        if (isOpen) await autosave.startNew();
        await store.remove(id);
      },
    };
    return html`<li>
      <div>
        <strong>${title}</strong> ${isOpen ? html`<span class="badge">open</span>` : nothing}
        <small
          >Saved ${new Date(saved).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}</small
        >
      </div>
      <div class="actions">
        ${isOpen ? nothing : button('Open', () => this.leave(() => autosave.open(id)))}
        ${button('Rename', () => (this.renaming = id), { kind: 'quiet' })}
        ${button('Duplicate', () => this.change(() => store.duplicate(id)), { kind: 'quiet' })}
        ${button('Delete', () => (this.confirmation = remove), { kind: 'quiet' })}
      </div>
    </li>`;
  }

  private async leave(open: () => Promise<void>): Promise<void> {
    const go = async (): Promise<void> => {
      await open();
      closeDialog(this);
    };
    await autosave.save();
    if (autosave.hasUnsavedWork)
      this.confirmation = {
        text: 'The open project has changes that could not be saved. Leave it?',
        buttonText: 'Leave it',
        action: go,
      };
    else await this.change(go);
  }

  /** Runs an action on the stored projects, and lists them afresh. */
  private change(action: () => Promise<unknown>): Promise<boolean> {
    this.confirmation = this.renaming = undefined;
    return this.act('Changing the projects', async () => {
      try {
        await action();
        await autosave.save();
        this.records = await store.list();
      } catch (error) {
        throw new ProblemError([storageProblem(error)]);
      }
    });
  }
}
