// Takes the files that the user drops or chooses, and routes each by its kind: data, design, annotation or project.

import { sameValue } from '../common/collections.ts';
import { type Problem, fail, problemsOf } from '../common/problems.ts';
import { listed, quoted } from '../common/text.ts';
import { replaceDesign } from '../core/design/edits/samples.ts';
import type { FileUse } from '../core/file-uses.ts';
import { readChoices } from '../core/model/settings.ts';
import { nextTask } from '../next-task.ts';
import { newId } from '../storage/project.ts';
import { isAbort } from '../workers/bridge.ts';
import { withLoader } from '../workers/clients.ts';
import { addData } from './add-data.ts';
import type { Autosave } from './autosave.ts';
import type { GeneSets } from './gene-sets.ts';
import { Observable } from './observable.ts';
import type { ReadQueue } from './read-queue.ts';
import type { Workspace } from './workspace.ts';

/** Added to the name of a project file's gene-set library if another library has that name. */
const NAME_SUFFIX = ' (from a project file)';

export class Intake extends Observable {
  /** Errors and warnings about the latest files. */
  problems: readonly Problem[] = [];
  notes: readonly Problem[] = [];
  /** A sheet or parameters file that came before its data. */
  waiting?: { readonly file: File; readonly use: FileUse };
  isBusy = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly readQueue: ReadQueue,
    private readonly geneSets: GeneSets,
    private readonly autosave: Autosave,
  ) {
    super();
    let { id } = workspace.project;
    workspace.subscribe(() => {
      if (workspace.project.id === id) return;
      ({ id } = workspace.project);
      this.waiting = undefined;
      this.dismiss();
    });
    // The answer to a question about the data may change its samples, so a sheet waits for it.
    for (const source of [workspace, readQueue])
      source.subscribe(() => {
        if (this.isDue && !this.isBusy && readQueue.jobs.length === 0)
          void this.whileBusy(() => this.useWaiting());
      });
  }

  /** `find` is called synchronously, because dropped files can be listed only during the drop event. */
  take(find: () => File[] | Promise<File[]>): Promise<void> {
    return this.whileBusy(async () => {
      this.dismiss();
      await this.route(await find());
    });
  }

  dismiss(): void {
    [this.problems, this.notes] = [[], []];
    this.notify();
  }

  forgetWaiting(): void {
    this.waiting = undefined;
    this.notify();
  }

  /** Resolves to warnings. */
  async loadSheet(file: File): Promise<readonly Problem[]> {
    const { workspace } = this;
    const dataset = workspace.study?.dataset;
    if (!dataset) return [];
    const loaded = await withLoader((loader) => loader.loadSheet(file, dataset));
    const { layout, warnings } = replaceDesign(workspace.study, loaded, dataset);
    // With thousands of channels, this and the edit together would block the page noticeably.
    await nextTask();
    if (workspace.study?.dataset !== dataset) return [];
    workspace.editLayout('load the sheet', layout);
    return warnings;
  }

  /** Takes a design sheet, or the parameters file of the proteome's own analysis. Resolves to warnings. */
  async loadProteomeSheet(file: File): Promise<readonly Problem[]> {
    const { proteomeFiles } = this.workspace;
    const summaries = proteomeFiles.map(({ summary }) => summary);
    const { sheet, warnings } = await withLoader((loader) => loader.loadProteomeSheet(file, summaries));
    if (this.workspace.proteomeFiles !== proteomeFiles) return [];
    this.workspace.editSettings("load the proteome's sheet", { proteomeSheet: sheet });
    return warnings;
  }

  /** Resolves to warnings, or to `undefined` if the files changed meanwhile. */
  async loadParameters(file: File): Promise<readonly Problem[] | undefined> {
    const { workspace, readQueue } = this;
    const { files, chosenType } = workspace;
    const settings = await withLoader((loader) => loader.loadSettings(file));
    const summaries = await readQueue.summariesUnder(readChoices(settings));
    const { plan, correctedType, warnings } = await withLoader((loader) =>
      loader.loadParameters(file, summaries, chosenType),
    );
    if (workspace.files !== files) return undefined;
    workspace.updateDataset({ chosenType: correctedType ?? chosenType });
    const { step } = workspace;
    workspace.edit('load parameters', plan);
    // New reading choices make the files be read again, which blocks the later steps. Go back to this one afterwards.
    if (readQueue.jobs.length > 0) await readQueue.whenIdle().then(() => workspace.update({ step }));
    return warnings;
  }

  private get isDue(): boolean {
    const { waiting, workspace } = this;
    return Boolean(waiting && workspace.study) && (waiting?.use !== 'sheet' || workspace.canOpen('design'));
  }

  private async whileBusy(work: () => Promise<void>): Promise<void> {
    this.isBusy = true;
    await work().catch((error: unknown) => this.report(error));
    this.isBusy = false;
    this.notify();
  }

  private report(error: unknown): void {
    if (!isAbort(error)) this.problems = [...this.problems, ...problemsOf(error, 'Adding the files')];
  }

  private async route(files: readonly File[]): Promise<void> {
    const uses = await withLoader((loader) => loader.usesOf(files));
    const filesFor = (...wanted: FileUse[]): File[] => files.filter((_, at) => wanted.includes(uses[at]));
    const [projects, data, plans] = [filesFor('project'), filesFor('data'), filesFor('parameters', 'sheet')];
    if (projects.length > 0 && files.length > 1)
      fail({
        file: projects[0].name,
        message: 'A project file holds all that it needs.',
        remedy: 'Open it on its own.',
      });
    if (projects.length > 0) return this.openProject(projects[0]);
    const { id } = this.workspace.project;
    if (data.length > 0) this.workspace.update({ step: 'files' });
    const reading = addData(data, this.workspace, this.readQueue);
    for (const file of filesFor('annotation')) {
      await this.geneSets.add(file).then(
        (warnings) => (this.notes = [...this.notes, ...warnings]),
        (error: unknown) => this.report(error),
      );
    }
    await reading;
    if (this.workspace.project.id !== id) return;
    if (plans.length > 1)
      fail({
        message: `${listed(plans.map(({ name }) => quoted(name)))} each give a design, so none was used.`,
        remedy: 'Drop the one that you want.',
      });
    if (plans.length > 0) this.waiting = { file: plans[0], use: uses[files.indexOf(plans[0])] };
    await this.useWaiting();
  }

  private async useWaiting(): Promise<void> {
    if (!this.waiting || !this.isDue) return;
    const { file, use } = this.waiting;
    this.waiting = undefined;
    const warnings = await (use === 'sheet' ? this.loadSheet(file) : this.loadParameters(file));
    this.notes = [...this.notes, ...(warnings ?? [])];
  }

  private async openProject(file: File): Promise<void> {
    const { project, geneSets } = await withLoader((loader) => loader.loadProject(file));
    await this.autosave.save();
    if (this.autosave.hasUnsavedWork && this.autosave.state.kind === 'conflict')
      fail({
        message: 'The open project has changes that are not saved.',
        remedy: 'Settle that first, as the message above says.',
      });
    await this.geneSets.restore();
    // Other projects may use a different library of the same name.
    const isTaken = this.geneSets.libraries.some(
      (other) => other.name === geneSets?.name && !sameValue(other, geneSets),
    );
    const library = geneSets && { ...geneSets, name: geneSets.name + (isTaken ? NAME_SUFFIX : '') };
    if (library) await this.geneSets.keep(library);
    await this.autosave.startNew();
    this.workspace.update({
      ...project,
      datasets: project.datasets.map((dataset) => ({
        ...dataset,
        files: dataset.files.map((file) => ({ ...file, id: newId() })),
      })),
      library: library?.name ?? project.library,
      step: project.wasAnalysed ? 'results' : 'design',
    });
  }
}
