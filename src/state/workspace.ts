// The open project: its edits, its undo history, and all that follows from it.

import { sameValue } from '../core/collections.ts';
import { type Findings, checkLayout, checkSettings } from '../core/design/checks.ts';
import type { Design } from '../core/design/design.ts';
import { type Layout, blankLayout, fitLayout } from '../core/design/layout.ts';
import { openingLayout } from '../core/design/opening.ts';
import { type ConditionInfo, conditionsOf, resolveDesign } from '../core/design/resolve.ts';
import { DEFAULT_SETTINGS, type Plan, type Settings } from '../core/design/settings.ts';
import { type Dataset, checkAddition, describeDataset } from '../core/formats/dataset.ts';
import type { ExperimentType, FileSummary } from '../core/formats/measurements.ts';
import { type Problem, fail, problemsOf } from '../core/problems.ts';
import { type Project, type ProjectFile, STEPS, type Step, newId } from '../storage/project.ts';
import type { PackedFile } from '../core/formats/pack.ts';
import { Observable, memoised } from './observable.ts';

const MOST_UNDO_STEPS = 200;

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
    corrections: [],
  };
}

function describe(
  files: readonly ProjectFile[],
  type: ExperimentType | null,
): { dataset?: Dataset; problems: readonly Problem[] } {
  if (files.length === 0)
    return { problems: [{ message: 'No search results have been added yet.', remedy: '' }] };
  try {
    return {
      dataset: describeDataset(
        files.map(({ summary }) => summary),
        type,
      ),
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
    const { files, chosenType, plan } = this.project;
    const { dataset } = this.described(files, chosenType);
    return dataset && this.studied(this.resolved(plan.layout, dataset), plan.settings);
  }

  /** What keeps the user from going on from this step. */
  blockers(step: Step): readonly Problem[] {
    const { study } = this;
    if (!study) return this.described(this.project.files, this.project.chosenType).problems;
    if (step === 'design') return study.findings.blockers;
    return step === 'parameters' ? this.settingsProblems(study.settings, study.design) : [];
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
    const known = files.find(
      ({ id, summary }) => !this.sources.has(id) && isSameFile(summary, packed.summary),
    );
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

  removeFile(id: string): void {
    this.sources.delete(id);
    this.update({ files: this.project.files.filter((file) => file.id !== id), step: 'files' });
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
