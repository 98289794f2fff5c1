import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { plural } from '../../common/text.ts';
import type { NameFile } from '../../core/explore/annotation/name-files.ts';
import { PROGRAM_NAMES } from '../../core/input/programs/index.ts';
import { mayBeSearchResult } from '../../core/input/wrong-picks.ts';
import { formatBytes } from '../../exports/number-format.ts';
import { guesses, intake, readQueue, workspace } from '../../state/app.ts';
import { roleOfFile } from '../../state/dataset-roles.ts';
import type { ReadJob } from '../../state/read-queue.ts';
import { type ProjectFile, filesOf } from '../../storage/project.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, fileButton, message, messages, progress } from '../shared/parts.ts';
import './columns-card.ts';
import { chosenFolderFiles } from './dropped-files.ts';
import { FILE_HELP } from './file-help.ts';
import { foundCard } from './found-card.ts';
import { proposalCard, reviewedDesign } from './proposal-card.ts';
import { questionCard } from './question-card.ts';
import { readingCard } from './reading-card.ts';

function timeLeft(seconds: number | undefined): string {
  if (seconds === undefined) return '';
  return `, about ${seconds < 90 ? plural(Math.ceil(seconds), 'second') : plural(Math.round(seconds / 60), 'minute')} left`;
}

const describeNameFile = ({ proteins, sequences, substrates }: NameFile): string =>
  substrates
    ? `${plural(proteins, 'pair')} of a kinase and a site`
    : `Names${sequences && workspace.study?.dataset.sites ? ' and sequences' : ''} of ${plural(proteins, 'protein')}`;

@customElement('files-step')
export class FilesStep extends PageElement {
  protected override readonly watched = [workspace, readQueue, intake, guesses];
  @state() private isDragging = false;
  @state() private showsExamples = false;
  @state() private showsNameParts = false;
  /** The file whose sheet and header row are being chosen. */
  @state() private located?: File;

  override willUpdate(): void {
    if (workspace.study?.dataset.sites && !customElements.get('sites-card'))
      void this.act('Loading the page', () => import('./sites-card.ts'));
  }

  override render(): TemplateResult {
    const { files, study, project, question } = workspace;
    const { reading } = project.plan.settings;
    const summaries = files.map(({ summary }) => summary);
    const preview = summaries.at(0)?.preview;
    const [{ waiting }, { refused }] = [intake, readQueue];
    const isSettled = !intake.isBusy && readQueue.jobs.length === 0 && workspace.canOpen('design');
    const isEmpty = filesOf(project).length + project.nameFiles.length + readQueue.jobs.length === 0;
    return html`<div class="narrow">
      <h1>${isEmpty ? 'Which proteins differ between your conditions?' : 'Files'}</h1>
      ${isEmpty ? html`<p class="lead">Add the results of your database search. They are read on this computer and never uploaded, however large they are.</p>` : nothing}
      <div
        class="drop-zone ${this.isDragging ? 'over' : ''} ${isEmpty ? 'roomy' : 'compact'}"
        @dragover=${() => (this.isDragging = true)}
        @dragleave=${() => (this.isDragging = false)}
        @drop=${() => (this.isDragging = false)}
      >
        <p><strong>Drop ${isEmpty ? 'files or a folder' : 'more files or a design sheet'} here</strong></p>
        ${isEmpty ? html`<p class="muted">MaxQuant, Proteome Discoverer, DIA-NN, FragPipe, Spectronaut, or any table of proteins or modification sites. A design sheet or a FASTA file may come along. A saved project opens here too.</p>` : nothing}
        <div class="actions">
          ${fileButton('Choose files', (chosen) => intake.take(() => chosen), { kind: isEmpty ? 'primary' : '', multiple: true })}
          ${fileButton('Choose a folder', (chosen) => intake.take(() => chosenFolderFiles(chosen)), { folder: true })}
          ${isEmpty ? button('Try an example', () => this.showExamples()) : nothing}
        </div>
      </div>
      ${messages('error', [...this.problems, ...readQueue.problems])}
      ${refused && files.length === 0 && mayBeSearchResult(refused.name) ? html`<div class="actions">${button('Choose the sheet or header row…', () => this.locate(refused))}</div>` : nothing}
      ${
        waiting
          ? message(
              'info',
              {
                file: waiting.file.name,
                message: `It will be used once ${question ? 'the question below is answered' : 'the search results are added'}.`,
                remedy: '',
              },
              button('Forget it', () => intake.forgetWaiting(), { kind: 'quiet' }),
            )
          : nothing
      }
      ${isEmpty ? nothing : this.renderFiles(files)}
      ${question && readQueue.jobs.length === 0 ? questionCard(question) : nothing}
      ${study && isSettled ? proposalCard(study, this.showsNameParts, (isShown) => (this.showsNameParts = isShown)) : nothing}
      ${study?.dataset.sites && !question ? html`<sites-card .study=${study} .design=${reviewedDesign(study)}></sites-card>` : nothing}
      ${study ? foundCard(study.dataset) : nothing}
      ${preview ? html`<columns-card .preview=${preview} .chosen=${reading.columns}></columns-card>` : nothing}
      ${files.length > 0 ? readingCard(summaries, reading) : nothing} ${FILE_HELP}
      ${this.located ? html`<layout-dialog .file=${this.located} .found=${summaries.at(0)?.layout ?? {}} @closed=${() => (this.located = undefined)}></layout-dialog>` : nothing}
      ${this.showsExamples ? html`<examples-dialog @closed=${() => (this.showsExamples = false)}></examples-dialog>` : nothing}
    </div>`;
  }

  private renderFiles(files: readonly ProjectFile[]): TemplateResult {
    const locateButton = ({ id, summary }: Pick<ProjectFile, 'id' | 'summary'>): Content => {
      const source = workspace.sources.get(id);
      const isOpen =
        summary.layout &&
        (summary.preview ?? summary.layout.sheet) &&
        files.length === 1 &&
        files[0].id === id;
      return source && isOpen
        ? button(summary.layout.sheet ? 'Sheet and header…' : 'Header…', () => this.locate(source), {
            kind: 'quiet',
          })
        : nothing;
    };
    const roleNote = (id: string): string =>
      roleOfFile(workspace.project, id) === 'tested'
        ? ''
        : `Total proteome${workspace.study?.dataset.sites ? '' : ', unused without sites'} · `;
    const dataFile = ({ id, summary }: ProjectFile): TemplateResult =>
      html`<li>
        <div>
          <strong>${summary.name}</strong>
          <small
            >${roleNote(id)}${PROGRAM_NAMES[summary.program]}
            ${summary.format}${summary.layout?.sheet ? `, sheet ${summary.layout.sheet}` : ''} ·
            ${plural(summary.rows, 'row')} · ${formatBytes(summary.size)}</small
          >
        </div>
        ${locateButton({ id, summary })}
        ${button('Remove', () => workspace.removeFile(id), { kind: 'quiet', label: `Remove ${summary.name}` })}
      </li>`;
    const { nameFiles } = workspace.project;
    const nameFile = (file: NameFile): TemplateResult =>
      html`<li>
        <div><strong>${file.name}</strong> <small>${describeNameFile(file)}</small></div>
        ${button('Remove', () => workspace.update({ nameFiles: nameFiles.filter((other) => other !== file) }), { kind: 'quiet', label: `Remove ${file.name}` })}
      </li>`;
    const readJob = (job: ReadJob): TemplateResult => {
      const { file, bytesRead, secondsLeft, isStarted } = job;
      const detail = isStarted
        ? `${formatBytes(bytesRead)} of ${formatBytes(file.size)}${timeLeft(secondsLeft)}`
        : 'waiting';
      return html`<li>
        ${progress(file.name, bytesRead / (file.size || 1), () => readQueue.cancel(job), detail)}
      </li>`;
    };
    return html`<ul class="card item-list" aria-label="Files">
      ${filesOf(workspace.project).map(dataFile)}${readQueue.jobs.map(readJob)}${nameFiles.map(nameFile)}
    </ul>`;
  }

  private locate(file: File): void {
    void this.act('Opening the dialog', async () => {
      await import('./layout-dialog.ts');
      this.located = file;
    });
  }

  private showExamples(): void {
    void this.act('Listing the examples', async () => {
      await import('./examples-dialog.ts');
      this.showsExamples = true;
    });
  }
}
