// The open project: its edits, its undo history, and all that follows from it.

import { sameValue, sumOf } from '../common/collections.ts';
import { type Problem, fail, problemsOf } from '../common/problems.ts';
import { quoted } from '../common/text.ts';
import { type Findings, checkLayout, checkSettings } from '../core/design/checks.ts';
import { type Layout, type Plan, blankLayout, fitLayout } from '../core/design/layout.ts';
import { type ConditionInfo, conditionsOf, resolveDesign } from '../core/design/resolve.ts';
import { openingLayout } from '../core/guess/opening-layout.ts';
import { type Dataset, checkAddition, describeDataset, outdatedReading } from '../core/input/dataset.ts';
import type { PackedFile } from '../core/input/pack.ts';
import type { ExperimentType, FileSummary } from '../core/model/measurements.ts';
import { type ReadingQuestion, unmetChoices, withoutFileChoices } from '../core/model/reading.ts';
import { DEFAULT_SETTINGS, type Settings } from '../core/model/settings.ts';
import { PLAIN_DISPLAY } from '../core/output/project/display.ts';
import { type Project, type ProjectFile, STEPS, type Step, filesOf, newId } from '../storage/project.ts';
import {
  type Role,
  choicesOf,
  datasetOf,
  readingChange,
  readingOf,
  roleOfFile,
  withDataset,
} from './dataset-roles.ts';
import { Observable, memoised } from './observable.ts';

const MOST_UNDO_STEPS = 200;
/** A cell is one label of one raw file. */
const MANY_CELLS = 1000;

/** The project as the steps after Files see it. */
export interface Study extends Plan {
  readonly dataset: Dataset;
  readonly design: ReturnType<typeof resolveDesign>;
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
    datasets: [{ files: [], chosenType: null }],
    plan,
    wasAnalysed: false,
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
    return { dataset: describeDataset(summaries, type), problems: [] };
  } catch (error) {
    return { problems: problemsOf(error, 'Describing the files') };
  }
}

/** Compares only the fields that every release has stored, so that a file of an older project is recognised. */
const isSameFile = (a: FileSummary, b: FileSummary): boolean =>
  (['name', 'size', 'rows', 'rawFiles'] as const).every((key) => sameValue(a[key], b[key]));

export class Workspace extends Observable {
  project = emptyProject();
  /** The original files, by id, until the page is closed. They are needed to read a file again, and to copy it into the R hand-over. */
  readonly sources = new Map<string, File>();
  private past: Change[] = [];
  private future: Change[] = [];
  private readonly described = memoised(describe);
  private readonly describedProteome = memoised(describe);
  // The stored layout is fitted to the files only here, so replacing a file by another with the same raw files loses nothing.
  private readonly resolved = memoised((stored: Layout, dataset: Dataset) => {
    const fitted = stored.rows.length > 0 ? fitLayout(stored, dataset) : openingLayout(dataset);
    const design = resolveDesign(fitted, dataset);
    // Edits start from this layout, and so store the ids that its samples have now.
    const layout = { ...fitted, samples: design.samples };
    return {
      dataset,
      layout,
      design,
      conditions: conditionsOf(layout, dataset),
      findings: checkLayout(layout, dataset, design),
    };
  });
  private readonly withSettings = memoised(
    (resolved: Omit<Study, 'settings'>, settings: Settings): Study => ({
      ...resolved,
      settings,
    }),
  );
  private readonly settingsProblems = memoised(checkSettings);

  /** The files of the dataset that is analysed. */
  get files(): readonly ProjectFile[] {
    return this.project.datasets[0].files;
  }

  get proteomeFiles(): readonly ProjectFile[] {
    return datasetOf(this.project, 'proteome').files;
  }

  /** The total proteome, or why its files make none. */
  get proteome(): ReturnType<typeof describe> | undefined {
    const summaries = this.proteomeFiles.map(({ summary }) => summary);
    const type = this.project.plan.settings.proteomeSheet?.experimentType ?? null;
    return summaries.length > 0 ? this.describedProteome(type, ...summaries) : undefined;
  }

  get chosenType(): ExperimentType | null {
    return this.project.datasets[0].chosenType;
  }

  get study(): Study | undefined {
    const { plan } = this.project;
    const { dataset } = this.description;
    return dataset && this.withSettings(this.resolved(plan.layout, dataset), plan.settings);
  }

  /** The first thing that is unsure about the files. Its answer may settle the others, so they are asked in turn. */
  get question(): ReadingQuestion | undefined {
    return filesOf(this.project)
      .flatMap(({ summary }) => summary.questions ?? [])
      .at(0);
  }

  /** Whether the design is so large that rendering it would noticeably block the page. */
  get isLarge(): boolean {
    const cells = ({ rawFiles, types }: FileSummary): number =>
      rawFiles.length * (types.at(0)?.labels.length || 1);
    return sumOf(this.files.map(({ summary }) => cells(summary))) > MANY_CELLS;
  }

  private get description(): ReturnType<typeof describe> {
    return this.described(this.chosenType, ...this.files.map(({ summary }) => summary));
  }

  /** What keeps the user from going on from this step. */
  blockers(step: Step): readonly Problem[] {
    const { study } = this;
    // The settings that choose the intensity column are in the Parameters step, so that is where the user is held.
    const outdated =
      step === 'files' || step === 'parameters' ? this.outdatedFiles(step === 'parameters') : [];
    if (outdated.length > 0) return outdated;
    if (step === 'files' && this.question)
      return [{ message: 'Answer the question about the file first.', remedy: '' }];
    if (!study) return this.description.problems;
    if (step === 'design') return study.findings.blockers;
    return step === 'parameters' ? this.settingsProblems(study.settings, study.design) : [];
  }

  /** Files that were read with other choices than the present ones. The intensity column counts only with `byQuantity`. */
  private outdatedFiles(byQuantity: boolean): Problem[] {
    return filesOf(this.project).flatMap(({ id, summary }) => {
      const wanted = choicesOf(this.project.plan.settings, roleOfFile(this.project, id));
      const problem = outdatedReading(
        summary,
        byQuantity ? wanted : { ...wanted, quantity: summary.choices.quantity },
      );
      if (!problem || !this.sources.has(id)) return problem ?? [];
      // The analysis waits for the other column to be read.
      return byQuantity ? [] : { message: `${quoted(summary.name)} is being read again.`, remedy: '' };
    });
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
    // Store the step that is shown. Otherwise fixing a blocker would jump to the later step in the middle of an edit.
    this.project = { ...this.project, step: this.step };
    this.notify();
  }

  updateDataset(
    changes: Partial<Project['datasets'][number]>,
    others: Partial<Project> = {},
    role: Role = 'tested',
  ): void {
    this.update({ ...others, datasets: withDataset(this.project, role, changes) });
  }

  /** Fails if the file does not belong with the others. */
  addFile(packed: PackedFile, source: File, role: Role = 'tested'): void {
    const { files } = datasetOf(this.project, role);
    // A reload loses the original files. Adding one again restores it, and is no duplicate.
    const absent = files.filter(({ id }) => !this.sources.has(id));
    const { name, size, choices } = packed.summary;
    const outdated = absent.find(
      ({ summary }) =>
        summary.name === name && summary.size === size && unmetChoices(summary, choices).length > 0,
    );
    if (outdated) return this.replaceFile(outdated.id, packed, source);
    const known = absent.find(({ summary }) => isSameFile(summary, packed.summary));
    if (known) {
      this.sources.set(known.id, source);
      return this.notify();
    }
    const summaries = files.map(({ summary }) => summary);
    const problem = checkAddition(packed.summary, summaries);
    if (problem) fail(problem);
    const file = { ...packed, id: newId() };
    this.sources.set(file.id, source);
    this.updateDataset({ files: [...files, file] }, {}, role);
  }

  /** Stored files never change, so the new reading gets a new id. */
  replaceFile(id: string, packed: PackedFile, source?: File): void {
    const [replacement, role] = [{ ...packed, id: newId() }, roleOfFile(this.project, id)];
    this.sources.delete(id);
    if (source) this.sources.set(replacement.id, source);
    const files = datasetOf(this.project, role).files.map((file) => (file.id === id ? replacement : file));
    this.updateDataset({ files }, {}, role);
  }

  /** Goes back to the choices that a file was read with. */
  restoreReading(id: string): void {
    const { plan } = this.project;
    const role = roleOfFile(this.project, id);
    const choices = filesOf(this.project).find((file) => file.id === id)?.summary.choices;
    if (!choices) return;
    const { scale, columns, table, sites } = choices;
    const reading = {
      ...withoutFileChoices(choices),
      scale,
      columns,
      ...(table && { table }),
      ...(sites && role === 'tested' && { sites }),
    };
    if (!sameValue(reading, readingOf(plan.settings, role)))
      this.update({ plan: { ...plan, settings: { ...plan.settings, ...readingChange(role, reading) } } });
  }

  removeFile(id: string): void {
    const { layout, settings } = this.project.plan;
    const role = roleOfFile(this.project, id);
    const files = datasetOf(this.project, role).files.filter((file) => file.id !== id);
    // The scale, the columns and the layout were that file's, and must not be applied to the next.
    const forgotten = files.length === 0 && {
      ...readingChange(role, withoutFileChoices(readingOf(settings, role))),
      ...(role === 'proteome' && { proteomeSheet: null }),
    };
    this.sources.delete(id);
    this.updateDataset(
      { files },
      { step: 'files', plan: { layout, settings: { ...settings, ...forgotten } } },
      role,
    );
  }

  /** Makes room for a site table: the proteins that were to be tested become its total proteome. */
  moveToProteome(): void {
    const { layout, settings } = this.project.plan;
    const moved = {
      reading: withoutFileChoices(settings.reading),
      proteomeReading: settings.reading,
      proteomeSheet: null,
    };
    const datasets = [
      { files: [], chosenType: null },
      { files: this.files, chosenType: null },
    ];
    // The earlier steps' reading choices would now be applied to the wrong files.
    [this.past, this.future] = [[], []];
    this.update({ datasets, plan: { layout, settings: { ...settings, ...moved } } });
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
    this.moveInHistory(this.past, this.future);
  }

  redo(): void {
    this.moveInHistory(this.future, this.past);
  }

  private moveInHistory(from: Change[], to: Change[]): void {
    const change = from.pop();
    if (!change) return;
    to.push({ label: change.label, plan: this.project.plan });
    this.update({ plan: change.plan });
  }
}
