// The open project: its edits, its undo history, and all that follows from it.

import { sameValue, sumOf } from '../core/collections.ts';
import { type Findings, checkLayout, checkSettings } from '../core/design/checks.ts';
import type { Design } from '../core/design/design.ts';
import { type Layout, blankLayout, fitLayout } from '../core/design/layout.ts';
import { openingLayout } from '../core/design/opening.ts';
import { type ConditionInfo, conditionsOf, resolveDesign } from '../core/design/resolve.ts';
import { DEFAULT_SETTINGS, type Plan, type Settings, readChoices } from '../core/design/settings.ts';
import { DEFAULT_READING, unmetChoices } from '../core/formats/choices.ts';
import { type Dataset, checkAddition, describeDataset } from '../core/formats/dataset.ts';
import type { ExperimentType, FileSummary } from '../core/formats/measurements.ts';
import type { PackedFile } from '../core/formats/pack.ts';
import { type Problem, fail, problemsOf } from '../core/problems.ts';
import { PLAIN_DISPLAY } from '../core/project/display.ts';
import { quoted } from '../core/text.ts';
import { nextTask } from '../next-task.ts';
import { type Project, STEPS, type Step, newId } from '../storage/project.ts';
import { Observable, memoised } from './observable.ts';

const MOST_UNDO_STEPS = 200;
const MANY_CELLS = 1000;
const MANY_RAW_FILES = 50;

/** The project as the steps after Files see it. */
export interface Study extends Plan {
  readonly dataset: Dataset;
  readonly design: Design;
  readonly conditions: readonly ConditionInfo[];
  readonly findings: Findings;
}

interface Change {
  /** What was done, to follow the word "Undo". */
  readonly label: string;
  readonly plan: Plan;
}

export function emptyProject(): Project {
  const layout = blankLayout({ program: 'MQ', experimentType: 'LF', labels: [], rawFiles: [] });
  const plan = { layout, settings: { ...DEFAULT_SETTINGS, session: Date.now() } };
  return {
    id: newId(),
    name: '',
    step: 'files',
    files: [],
    chosenType: null,
    plan,
    wasAnalysed: false,
    foldThreshold: 0,
    nameFiles: [],
    library: '',
    display: PLAIN_DISPLAY,
    corrections: [],
  };
}

function describe(
  type: ExperimentType | null,
  ...summaries: readonly FileSummary[]
): { dataset?: Dataset; problems: readonly Problem[] } {
  if (summaries.length === 0)
    return { problems: [{ message: 'No search results have been added yet.', remedy: '' }] };
  try {
    return {
      dataset: describeDataset(summaries, type),
      problems: [],
    };
  } catch (error) {
    return { problems: problemsOf(error, 'Describing the files') };
  }
}

/** By what every version of the readers has said of a file. */
const isSameFile = (a: FileSummary, b: FileSummary): boolean =>
  (['name', 'size', 'rows', 'rawFiles'] as const).every((key) => sameValue(a[key], b[key]));

export class Workspace extends Observable {
  project = emptyProject();
  /** The files themselves, by id, for as long as this page is open. Only the hand-over's copies need them. */
  readonly sources = new Map<string, File>();
  private past: Change[] = [];
  private future: Change[] = [];
  private readonly described = memoised(describe);
  // The stored layout is fitted on the way out, so replacing a file by another with the same raw files loses nothing.
  private readonly resolved = memoised((stored: Layout, dataset: Dataset) => {
    const layout = stored.rows.length > 0 ? fitLayout(stored, dataset) : openingLayout(dataset);
    const design = resolveDesign(layout, dataset);
    return {
      dataset,
      layout,
      design,
      conditions: conditionsOf(layout, dataset),
      findings: checkLayout(layout, dataset, design),
    };
  });
  private readonly studied = memoised((resolved: Omit<Study, 'settings'>, settings: Settings): Study => ({
    ...resolved,
    settings,
  }));
  private readonly settingsProblems = memoised(checkSettings);

  get study(): Study | undefined {
    const { plan } = this.project;
    const { dataset } = this.description;
    return dataset && this.studied(this.resolved(plan.layout, dataset), plan.settings);
  }

  /** With so many cells, work on the design has to be spread over tasks. */
  get isLarge(): boolean {
    const cells = ({ rawFiles, types }: FileSummary): number =>
      rawFiles.length * (types.at(0)?.labels.length || 1);
    return sumOf(this.project.files.map(({ summary }) => cells(summary))) > MANY_CELLS;
  }

  private get description(): ReturnType<typeof describe> {
    const { files, chosenType } = this.project;
    return this.described(chosenType, ...files.map(({ summary }) => summary));
  }

  /** Works out, a task at a time, what will follow from adding the first file. */
  async foresee(summary: FileSummary): Promise<void> {
    if (this.project.files.length > 0 || summary.rawFiles.length < MANY_RAW_FILES) return;
    const { dataset } = this.described(this.project.chosenType, summary);
    await nextTask();
    if (dataset && this.project.files.length === 0) this.resolved(this.project.plan.layout, dataset);
    await nextTask();
  }

  /** Works out, in a task of its own, what will follow from this layout. */
  async foreseeLayout(layout: Layout): Promise<void> {
    const { dataset } = this.description;
    if (!dataset || !this.isLarge) return;
    this.resolved(layout, dataset);
    await nextTask();
  }

  /** What keeps the user from going on from this step. */
  blockers(step: Step): readonly Problem[] {
    const { study } = this;
    const outdated = step === 'files' ? this.outdatedFiles() : [];
    if (outdated.length > 0) return outdated;
    if (!study) return this.description.problems;
    if (step === 'design') return study.findings.blockers;
    return step === 'parameters' ? this.settingsProblems(study.settings, study.design) : [];
  }

  /** Files that were read under other choices than the present ones. Another quantity is no bar: the results say so. */
  private outdatedFiles(): Problem[] {
    const wanted = readChoices(this.project.plan.settings);
    return this.project.files
      .filter(({ summary }) => unmetChoices(summary, wanted).some((choice) => choice !== 'quantity'))
      .map(({ id, summary: { name } }) =>
        this.sources.has(id)
          ? { message: `${quoted(name)} is being read again.`, remedy: '' }
          : {
              message: `${quoted(name)} must be read again for this choice, and the page keeps the values that it read, not the file.`,
              remedy: 'Add the file again, or take the choice back.',
            },
      );
  }

  canOpen(step: Step): boolean {
    return STEPS.slice(0, STEPS.indexOf(step)).every((earlier) => this.blockers(earlier).length === 0);
  }

  /** The step that the user asked for or, if that is blocked, the one that blocks it. */
  get step(): Step {
    return (
      STEPS.slice(0, STEPS.indexOf(this.project.step) + 1).findLast((step) => this.canOpen(step)) ?? 'files'
    );
  }

  get undoLabel(): string | undefined {
    return this.past.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.future.at(-1)?.label;
  }

  open(project: Project): void {
    [this.past, this.future] = [[], []];
    this.project = project;
    this.notify();
  }

  update(changes: Partial<Project>): void {
    if (Object.entries(changes).every(([key, value]) => this.project[key as keyof Project] === value)) return;
    this.project = { ...this.project, ...changes };
    // Or mending what blocks a step would throw the user forward in mid-edit.
    this.project = { ...this.project, step: this.step };
    this.notify();
  }

  /** Fails if the file does not belong with the others. */
  addFile(packed: PackedFile, source: File): void {
    const { files } = this.project;
    // After a reload, adding a file again gives the hand-over its copy back.
    const absent = files.filter(({ id }) => !this.sources.has(id));
    const { name, size, choices } = packed.summary;
    const outdated = absent.find(
      ({ summary }) =>
        summary.name === name && summary.size === size && unmetChoices(summary, choices).length > 0,
    );
    if (outdated) return this.replaceFile(outdated.id, packed, source);
    const known = absent.find(({ summary }) => isSameFile(summary, packed.summary));
    const problem = known
      ? undefined
      : checkAddition(
          packed.summary,
          files.map(({ summary }) => summary),
        );
    if (problem) fail(problem);
    const file = known ?? { ...packed, id: newId() };
    this.sources.set(file.id, source);
    if (known) this.notify();
    else this.update({ files: [...files, file] });
  }

  /** Stored files never change, so the new reading gets a new id. */
  replaceFile(id: string, packed: PackedFile, source: File): void {
    const replacement = { ...packed, id: newId() };
    this.sources.delete(id);
    this.sources.set(replacement.id, source);
    this.update({ files: this.project.files.map((file) => (file.id === id ? replacement : file)) });
  }

  /** Goes back to the choices that a file was read with. */
  restoreReading(id: string): void {
    const { files, plan } = this.project;
    const choices = files.find((file) => file.id === id)?.summary.choices;
    if (!choices) return;
    const { scale, columns, razor, requantified, contaminantPrefixes } = choices;
    const reading = { scale, columns, razor, requantified, contaminantPrefixes };
    if (!sameValue(reading, plan.settings.reading))
      this.update({ plan: { ...plan, settings: { ...plan.settings, reading } } });
  }

  removeFile(id: string): void {
    const { layout, settings } = this.project.plan;
    const files = this.project.files.filter((file) => file.id !== id);
    // The scale and the columns were that file's, and must not be applied to the next.
    const { scale, columns } = files.length > 0 ? settings.reading : DEFAULT_READING;
    const reading = { ...settings.reading, scale, columns };
    this.sources.delete(id);
    this.update({ files, step: 'files', plan: { layout, settings: { ...settings, reading } } });
  }

  /** With `isTyping`, successive edits with one label are one step of undo. */
  edit(label: string, plan: Plan, isTyping = false): void {
    if (!isTyping || this.undoLabel !== label)
      this.past = [...this.past.slice(1 - MOST_UNDO_STEPS), { label, plan: this.project.plan }];
    this.future = [];
    this.update({ plan: { layout: plan.layout, settings: plan.settings } });
  }

  editLayout(label: string, changes: Partial<Layout>): void {
    const { layout, settings } = this.study ?? this.project.plan;
    this.edit(label, { layout: { ...layout, ...changes }, settings });
  }

  editSettings(label: string, changes: Partial<Settings>, isTyping = false): void {
    const { layout, settings } = this.project.plan;
    this.edit(label, { layout, settings: { ...settings, ...changes } }, isTyping);
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: Change[], to: Change[]): void {
    const change = from.pop();
    if (!change) return;
    to.push({ label: change.label, plan: this.project.plan });
    this.update({ plan: change.plan });
  }
}
