import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { type Dataset, rawFileNames } from '../../core/formats/dataset.ts';
import { type ExperimentType, type FileKind, PROGRAM_NAMES } from '../../core/formats/measurements.ts';
import { formatCount, listed, plural } from '../../core/text.ts';
import { formatBytes } from '../../exports/number-format.ts';
import { readQueue, workspace } from '../../state/app.ts';
import type { ReadJob } from '../../state/read-queue.ts';
import type { ProjectFile } from '../../storage/project.ts';
import { PageElement } from '../shared/element.ts';
import { type Choice, button, fileButton, messages, progress, radios } from '../shared/parts.ts';
import { chosenFolderFiles, droppedFiles } from './dropped-files.ts';
import { FILE_HELP } from './file-help.ts';

const KIND_NAMES: Record<FileKind, string> = {
  evidence: 'evidence',
  proteinGroups: 'protein groups',
  psms: 'PSMs',
  report: 'report',
};

const TYPES: readonly Choice<ExperimentType>[] = [
  { value: 'LF', text: 'Label-free', help: 'One sample in each raw file' },
  { value: 'L', text: 'Metabolic', help: 'SILAC or dimethyl labels' },
  { value: 'IL', text: 'Isobaric', help: 'TMT or iTRAQ tags' },
];

function timeLeft(seconds: number | undefined): string {
  if (seconds === undefined) return '';
  return `, about ${seconds < 90 ? plural(Math.ceil(seconds), 'second') : plural(Math.round(seconds / 60), 'minute')} left`;
}

@customElement('files-step')
export class FilesStep extends PageElement {
  @state() private isDragging = false;
  @state() private showsExamples = false;

  constructor() {
    super();
    this.watch(workspace, readQueue);
  }

  override render(): TemplateResult {
    const { files } = workspace.project;
    const dataset = workspace.study?.dataset;
    const isEmpty = files.length === 0 && readQueue.jobs.length === 0;
    return html`<div class="narrow">
      <h1>${isEmpty ? 'Which proteins differ between your conditions?' : 'Files'}</h1>
      <p class="lead">
        Add the results of your database search. They are read on this computer and never uploaded, however
        large they are.
      </p>
      <div
        class="drop-zone ${this.isDragging ? 'over' : ''} ${isEmpty ? 'roomy' : ''}"
        @dragover=${() => (this.isDragging = true)}
        @dragleave=${() => (this.isDragging = false)}
        @drop=${(event: DragEvent) => this.drop(event)}
      >
        <p><strong>Drop files or a folder here</strong></p>
        <p class="muted">MaxQuant, Proteome Discoverer, DIA-NN, FragPipe or Spectronaut</p>
        <div class="actions">
          ${fileButton('Choose files', (chosen) => this.add(() => chosen), { kind: isEmpty ? 'primary' : '', multiple: true })}
          ${fileButton('Choose a folder', (chosen) => this.add(() => chosenFolderFiles(chosen)), { folder: true })}
          ${isEmpty ? button('Try an example', () => this.showExamples()) : nothing}
        </div>
      </div>
      ${messages('error', [...this.problems, ...readQueue.problems])}
      ${isEmpty ? nothing : this.renderFiles(files)} ${dataset ? this.renderFound(dataset) : nothing}
      ${FILE_HELP}
      ${this.showsExamples ? html`<examples-dialog @closed=${() => (this.showsExamples = false)}></examples-dialog>` : nothing}
    </div>`;
  }

  private renderFiles(files: readonly ProjectFile[]): TemplateResult {
    const done = ({ id, summary }: ProjectFile): TemplateResult =>
      html`<li>
        <div>
          <strong>${summary.name}</strong>
          <small
            >${PROGRAM_NAMES[summary.program]} ${KIND_NAMES[summary.kind]} · ${plural(summary.rows, 'row')} ·
            ${formatBytes(summary.size)}</small
          >
        </div>
        ${button('Remove', () => workspace.removeFile(id), { kind: 'quiet', label: `Remove ${summary.name}` })}
      </li>`;
    const underWay = (job: ReadJob): TemplateResult => {
      const { file, bytesRead, secondsLeft, isStarted } = job;
      const detail = isStarted
        ? `${formatBytes(bytesRead)} of ${formatBytes(file.size)}${timeLeft(secondsLeft)}`
        : 'waiting';
      return html`<li>
        ${progress(file.name, bytesRead / (file.size || 1), () => readQueue.cancel(job), detail)}
      </li>`;
    };
    return html`<ul class="card item-list" aria-label="Files">
      ${files.map(done)}${readQueue.jobs.map(underWay)}
    </ul>`;
  }

  private renderFound(dataset: Dataset): TemplateResult {
    const { program, labels, rows, possibleTypes, experimentType, kind } = dataset;
    const names = rawFileNames(dataset);
    const types = TYPES.map((type) =>
      possibleTypes.includes(type.value)
        ? type
        : { ...type, disabled: true, help: 'The files have no such columns' },
    );
    return html`<section class="card found">
      <h2>What was found</h2>
      <dl class="definitions">
        <dt>Program</dt>
        <dd>${PROGRAM_NAMES[program]}</dd>
        <dt>Labels</dt>
        <dd>${labels.join(', ') || 'None'}</dd>
        <dt>${kind === 'proteinGroups' ? 'Experiments' : 'Raw files'}</dt>
        <dd>${formatCount(names.length)} <small>${listed(names, 4)}</small></dd>
        <dt>Rows</dt>
        <dd>${formatCount(rows)}</dd>
      </dl>
      <fieldset class="options">
        <legend>Experiment type</legend>
        ${radios('type', types, experimentType, (chosenType) => workspace.update({ chosenType }))}
      </fieldset>
      ${messages('warning', dataset.warnings)}
    </section>`;
  }

  private drop(event: DragEvent): void {
    const { dataTransfer } = event;
    this.isDragging = false;
    if (dataTransfer) this.add(() => droppedFiles(dataTransfer));
  }

  private add(find: () => File[] | Promise<File[]>): void {
    workspace.update({ step: 'files' });
    void this.act('Finding the files', async () => readQueue.add(await find()));
  }

  private showExamples(): void {
    void this.act('Listing the examples', async () => {
      await import('./examples-dialog.ts');
      this.showsExamples = true;
    });
  }
}
