// Drives the page's state through random edits, undo, reloads and saves. After each, the page must give what the command
// gives, and its samples must be those of a ledger that this test keeps from the sheet.
// PROTEOSIGN_SEEDS=50 tries more orders, and PROTEOSIGN_FIRST_SEED others.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { run } from '../../../src/cli/run.ts';
import { groupBy, range, unique } from '../../../src/common/collections.ts';
import { ProblemError, attempt, unwrap } from '../../../src/common/problems.ts';
import { attributeNames, describedSamples } from '../../../src/core/design/attributes.ts';
import {
  addAttribute,
  conditionsFromAttributes,
  replaceAttribute,
  writeAttributes,
} from '../../../src/core/design/edits/attributes.ts';
import {
  mergeConditions,
  moveConditionEarlier,
  restoreConditions,
  setMergedReplicates,
} from '../../../src/core/design/edits/conditions.ts';
import { withMode } from '../../../src/core/design/edits/modes.ts';
import { renameSamples, setPaired, withoutSample } from '../../../src/core/design/edits/samples.ts';
import { withNames } from '../../../src/core/explore/annotation/naming.ts';
import { packFile } from '../../../src/core/input/pack.ts';
import { blobSource } from '../../../src/core/input/table/source.ts';
import { thresholdsOf } from '../../../src/core/model/calls.ts';
import { subjectOf } from '../../../src/core/model/samples.ts';
import { PRESET_NAMES, presetSettings } from '../../../src/core/model/settings.ts';
import { writeProjectFile } from '../../../src/core/output/project/project-file.ts';
import { resultsTable, samplesTable } from '../../../src/core/output/tables.ts';
import { Pipeline } from '../../../src/core/pipeline/run.ts';
import { readFiles } from '../../../src/core/pipeline/steps/read/index.ts';
import { writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { Analysis } from '../../../src/state/analysis.ts';
import { Autosave } from '../../../src/state/autosave.ts';
import { Intake } from '../../../src/state/intake.ts';
import { ReadQueue } from '../../../src/state/read-queue.ts';
import { Workspace } from '../../../src/state/workspace.ts';
import '../../../src/workers/load.worker.ts';
import { scratch } from '../../support/command.ts';
import { plantedEvidence, sheetWith } from '../../support/studies.ts';
import { tsv } from '../../support/tables.ts';
import { MemoryStore } from './support.ts';

const SEEDS = Number(process.env.PROTEOSIGN_SEEDS ?? 1);
const FIRST_SEED = Number(process.env.PROTEOSIGN_FIRST_SEED ?? 1);
const STEPS = 15;
const PROTEINS = 20;

// The loading worker's own code runs in this process.
const loader = vi.hoisted(() => ({}));
vi.mock('../../../src/workers/endpoint.ts', () => ({ exposeWorker: (api) => Object.assign(loader, api) }));
vi.mock('../../../src/workers/clients.ts', () => ({
  withLoader: async (work) => unwrap(await work(loader)),
}));

// The command's files stay in memory, and only those that are compared are made.
const written = vi.hoisted(() => ({}));
vi.mock('../../../src/cli/write-files.ts', async (original) => ({
  ...(await original()),
  writeFiles: async (_folder, files) => files.forEach((file) => (written[file.path] = file)),
}));

beforeAll(() => {
  for (const method of ['log', 'error']) vi.spyOn(console, method).mockImplementation(() => undefined);
});

const placeOf = ({ rawFile, label }) => `${rawFile}/${label}`;

/** Replicate numbers have gaps, and the attributes cut across the conditions, so that edits have to renumber. */
const SAMPLES = Object.entries({ A: [1, 2, 3, 4], B: [2, 3, 4, 5], C: [1, 2, 4, 5] }).flatMap(
  ([condition, numbers], place) =>
    numbers.map((biorep, at) => ({
      condition,
      biorep,
      visit: condition === 'A' ? 'pre' : 'post',
      diet: (at + place) % 2 ? 'fat' : 'lean',
      site: at < 2 ? 'north' : 'south',
    })),
);
const ATTRIBUTES = ['visit', 'diet', 'site'];
const withDonor = (cell) => ({
  ...cell,
  subject: `donor${((cell.biorep + 'ABC'.indexOf(cell.condition)) % 5) + 1}`,
});

function proteinGroups(cells) {
  const random = new Random(3);
  const quantities = ['Intensity', 'LFQ intensity'].flatMap((kind) =>
    cells.map(({ rawFile }) => `${kind} ${rawFile}`),
  );
  return tsv([
    ['Protein IDs', 'Majority protein IDs', 'Razor + unique peptides', 'id', ...quantities],
    ...range(PROTEINS).map((protein) => [
      ...[`P${protein}`, `P${protein}`, 1 + (protein % 5), protein],
      ...quantities.map(() =>
        random.uniform() < 0.05 ? 0 : Math.round(2 ** random.normal(20 + protein / 5, 0.4)),
      ),
    ]),
  ]);
}

const evidenceOf = (labels) => (cells) =>
  plantedEvidence(cells, { labels, proteins: PROTEINS, changed: 6, gaps: 0.05 });
const TAGS = ['1', '2', '3', '4', '5', '6'];
const SILAC = ['L', 'M', 'H'];

const STUDIES = {
  'a table with raw and LFQ intensities': {
    cells: SAMPLES.map((sample, at) => ({ ...sample, rawFile: `s${at}`, label: '' })),
    data: proteinGroups,
  },
  'label-free fractions of named subjects': {
    cells: SAMPLES.flatMap((sample, at) =>
      [1, 2].map((fraction) => withDonor({ ...sample, rawFile: `s${at}f${fraction}`, label: '', fraction })),
    ),
    data: evidenceOf([]),
  },
  'two TMT mixtures': {
    cells: SAMPLES.map((sample, at) => ({ ...sample, rawFile: `mix${at % 2}`, label: TAGS[at >> 1] })),
    data: evidenceOf(TAGS),
  },
  'four SILAC mixtures': {
    cells: SAMPLES.map((sample, at) => ({
      ...sample,
      biorep: (at % 4) + 1,
      rawFile: `mix${at % 4}`,
      label: SILAC[at >> 2],
    })),
    data: evidenceOf(SILAC),
  },
};

/** Keeps one pipeline, and so its cache, until the page stops it. */
function analysisWorker() {
  let pipeline;
  const api = {
    analyse: (files, request) =>
      attempt('The analysis', async () =>
        withNames((await (pipeline ??= new Pipeline(files)).analyse(request)).results, []),
      ),
    assessQuality: () => attempt('The quality check', () => undefined),
  };
  return { call: async (work) => unwrap(await work(api)), stop: () => (pipeline = undefined) };
}

async function openPage(store) {
  const workspace = new Workspace();
  const autosave = new Autosave(workspace, store);
  const readQueue = new ReadQueue(workspace, async (file, _signal, _onProgress, choices) =>
    packFile((await readFiles([blobSource(file, file.name)], choices))[0]),
  );
  const analysis = new Analysis(workspace, analysisWorker(), readQueue);
  const intake = new Intake(workspace, readQueue, { restore() {}, libraries: [] }, autosave);
  await autosave.resume();
  return { workspace, autosave, readQueue, analysis, intake };
}

/** What should be true of each raw file and label. Samples are told apart by `sample`, their place in the sheet. */
const ledgerOf = (cells) =>
  Object.fromEntries(
    cells.map((cell) => [
      placeOf(cell),
      {
        sample: `${cell.condition}${cell.biorep}`,
        subject: cell.subject ?? String(cell.biorep),
        values: Object.fromEntries(ATTRIBUTES.map((name) => [name, cell[name]])),
        isUsed: true,
        isExcluded: false,
      },
    ]),
  );

class Session {
  store = new MemoryStore();
  folder = scratch();
  past = [];
  future = [];
  savedParameters = [];
  count = 0;

  constructor({ cells, data }, seed) {
    this.cells = cells;
    this.random = new Random(seed);
    const columns = ['label', 'condition', 'biorep', 'fraction', 'subject', ...ATTRIBUTES].filter(
      (name) => cells[0][name],
    );
    const sheet = sheetWith(cells, {
      raw_file: 'rawFile',
      ...Object.fromEntries(columns.map((name) => [name, name])),
    });
    [this.data, this.sheet] = [new File([data(cells)], 'data.txt'), new File([sheet], 'design.tsv')];
    writeFileSync(this.path('data.txt'), data(cells));
  }

  async start() {
    this.page = await openPage(this.store);
    await this.page.intake.take(() => [this.data, this.sheet]);
    expect(this.page.intake.problems).toEqual([]);
    this.ledger = ledgerOf(this.cells);
  }

  get workspace() {
    return this.page.workspace;
  }

  get study() {
    return this.workspace.study;
  }

  path = (name) => join(this.folder, name);
  pick = (items) => items[this.random.integer(items.length)];
  newName = (stem) => `${stem}${++this.count}`;
  cellsIn = (condition) => this.study.design.assignments.filter((cell) => cell.condition === condition);

  /** Notes an edit that undo can take back, and returns the ledger to write its effects in. */
  edited() {
    this.past.push(structuredClone(this.ledger));
    this.future = [];
    return this.ledger;
  }

  note(cells, changes) {
    for (const cell of cells) Object.assign(this.ledger[placeOf(cell)], changes);
  }

  editLayout(layout) {
    this.workspace.editLayout('edit', layout);
    this.edited();
  }

  editPlan(plan) {
    this.workspace.edit('edit', plan);
    this.edited();
  }

  editSettings(changes) {
    this.workspace.editSettings('edit', changes);
    this.edited();
  }

  /** As the page's download does. */
  async projectFile() {
    const { layout, settings } = this.study;
    const project = { ...this.workspace.project, plan: { layout, settings } };
    return new File([await writeProjectFile({ project })], 'saved.proteosign');
  }
}

/** Each does what a component does, and returns what it chose. A refusal changes nothing. */
const ACTIONS = {
  'make conditions'(session, { design, dataset }) {
    const name = session.pick(
      attributeNames(design.assignments).filter((key) => key in Object.values(session.ledger)[0].values),
    );
    if (!name) return;
    session.editPlan(conditionsFromAttributes(session.study, dataset, [name]).plan);
    for (const { cells } of describedSamples(design)) {
      const entries = cells.map((cell) => session.ledger[placeOf(cell)]);
      const [value, other] = unique(entries.map(({ values }) => values[name]));
      if (entries[0].isExcluded) continue;
      if (!value || other !== undefined) session.note(cells, { isUsed: false });
      else expect(session.cellsIn(value).map(placeOf)).toEqual(expect.arrayContaining(cells.map(placeOf)));
    }
    return name;
  },
  'switch pairing'(session, { layout, dataset }) {
    session.editLayout(setPaired(layout, dataset, !layout.paired));
    return !layout.paired;
  },
  'exclude or include'(session, { design, settings: { excluded } }) {
    const canExclude = design.conditions.filter((name) => !excluded.includes(name)).length > 2;
    const name = session.pick(design.conditions.filter((other) => canExclude || excluded.includes(other)));
    if (!name) return;
    const isExcluded = !excluded.includes(name);
    session.editSettings({
      excluded: isExcluded ? [...excluded, name] : excluded.filter((other) => other !== name),
    });
    session.note(session.cellsIn(name), { isExcluded });
    return name;
  },
  'leave a sample out'(session, { layout, dataset, design }) {
    const { id, name } = session.pick(session.page.analysis.state.results?.samples ?? []) ?? {};
    if (!id) return;
    session.editLayout(withoutSample(layout, dataset, id));
    session.note(
      design.assignments.filter(({ sampleId }) => sampleId === id),
      { isUsed: false },
    );
    return name;
  },
  'rename a sample'(session, { layout, design }) {
    const [sample, name] = [session.pick(describedSamples(design)), session.newName('Mouse é')];
    session.editLayout(renameSamples(layout, [sample], [name]));
    // Of samples that were joined, the test does not say which keeps the name.
    const isJoined = unique(sample.cells.map((cell) => session.ledger[placeOf(cell)].sample)).length > 1;
    session.note(sample.cells, { name: isJoined ? undefined : name });
    return sample.name;
  },
  'rename a condition'(session, { dataset, design, settings }) {
    const name =
      design.conditions.find((other) => settings.excluded.includes(other)) ?? session.pick(design.conditions);
    session.editPlan(mergeConditions(session.study, dataset, [name], session.newName('Group')));
    return name;
  },
  'merge conditions'(session, { dataset, design }) {
    if (design.conditions.length < 3) return;
    const kept = session.pick(design.conditions);
    const names = design.conditions.filter((name) => name !== kept).slice(0, 2);
    const [name, replicates] = [session.newName('Merged'), session.pick(['biological', 'technical'])];
    session.editPlan(mergeConditions(session.study, dataset, names, name));
    session.editLayout(setMergedReplicates(session.study.layout, name, replicates));
    return `${names} as ${replicates}`;
  },
  'restore a condition'(session, { dataset, conditions }) {
    const name = session.pick(conditions.filter(({ isMerged }) => isMerged))?.name;
    if (name) session.editPlan(restoreConditions(session.study, dataset, [name]));
    return name;
  },
  'reorder conditions'(session, { layout, dataset, design }) {
    session.editLayout(moveConditionEarlier(layout, dataset, design.conditions.at(-1)));
    return '';
  },
  // Another mode is another description of the samples, so from mixtures this only looks at one, and goes back.
  'switch mode'(session, { layout, dataset, findings }) {
    if (dataset.labels.length === 0 || findings.blockers.length > 0) return;
    const other = session.pick(dataset.experimentType === 'IL' ? ['table', 'multiplexed'] : ['table']);
    const modes = layout.mode === 'mixtures' ? [other, 'mixtures'] : ['mixtures'];
    // Like typing, both are one step of undo.
    const label = session.newName('switch');
    for (const mode of modes) session.workspace.edit(label, withMode(session.study, dataset, mode), true);
    session.edited();
    return `to ${modes.join(' and ')}`;
  },
  'add an attribute'(session, { layout, design }) {
    const [name, samples] = [session.newName('batch'), describedSamples(design)];
    const block = samples.map(() => [session.pick(['early', 'late'])]);
    session.editLayout(writeAttributes(addAttribute(layout, samples, name), samples, [name], block));
    for (const entry of Object.values(session.ledger)) entry.values[name] = '';
    samples.forEach(({ cells }, at) => {
      for (const cell of cells) session.ledger[placeOf(cell)].values[name] = block[at][0];
    });
    return name;
  },
  'rename or remove an attribute'(session, { design }) {
    const name = session.pick(attributeNames(design.assignments));
    const successor = session.pick([session.newName('factor'), undefined]);
    if (!name) return;
    session.editPlan(replaceAttribute(session.study, name, successor));
    for (const { values } of Object.values(session.ledger)) {
      if (successor && name in values) values[successor] = values[name];
      delete values[name];
    }
    return `${name} to ${successor}`;
  },
  'switch a covariate'(session, { design, settings }) {
    const attribute = session.pick(attributeNames(design.assignments));
    session.editSettings({
      covariates: settings.covariates.length > 0 || !attribute ? [] : [{ attribute, kind: 'category' }],
    });
    return attribute ?? '';
  },
  'choose a preset'(session) {
    const name = session.pick(PRESET_NAMES);
    session.editSettings(presetSettings(name));
    return name;
  },
  'switch normalisation'(session, { settings }) {
    const normalisation = settings.normalisation === 'none' ? 'mode' : 'none';
    session.editSettings({ normalisation });
    return normalisation;
  },
  'change a minimum'(session) {
    const [key, value] = [session.pick(['minPeptides', 'minBioreps', 'minLog2fc']), session.pick([1, 2, 3])];
    session.editSettings({ [key]: value });
    return `${key} ${value}`;
  },
  async 'load the sheet'(session) {
    const warnings = await session.page.intake.loadSheet(session.sheet);
    const before = session.edited();
    session.ledger = ledgerOf(session.cells);
    const excluded = session.cells.filter(({ condition }) =>
      session.study.settings.excluded.includes(condition),
    );
    session.note(excluded, { isExcluded: true });
    const isAnyBack = Object.entries(before).some(
      ([place, { isExcluded }]) => isExcluded && !session.ledger[place].isExcluded,
    );
    expect(
      warnings.some(({ message }) => /left out/.test(message)),
      'a warning that samples are back',
    ).toBe(isAnyBack);
    return '';
  },
  async 'load earlier parameters'(session) {
    const { parameters, ledger, step } = session.pick(session.savedParameters);
    await session.page.intake.loadParameters(new File([parameters], 'parameters.txt'));
    session.edited();
    // A parameters file has no ids.
    session.ledger = structuredClone(ledger);
    session.note(session.cells, { id: undefined });
    return `of step ${step}`;
  },
  undo(session) {
    if (session.past.length === 0) return;
    session.workspace.undo();
    session.future.push(session.ledger);
    session.ledger = session.past.pop();
    return '';
  },
  redo(session) {
    if (session.future.length === 0) return;
    session.workspace.redo();
    session.past.push(session.ledger);
    session.ledger = session.future.pop();
    return '';
  },
  async reload(session) {
    await session.page.autosave.save();
    // The latest project is the one that is listed first.
    session.page = await openPage(session.store);
    [session.past, session.future] = [[], []];
    return '';
  },
  async 'save the project and open it'(session) {
    const file = await session.projectFile();
    await session.page.intake.take(() => [file]);
    expect(session.page.intake.problems).toEqual([]);
    [session.past, session.future] = [[], []];
    return '';
  },
};
const FREQUENT = ['make conditions', 'switch pairing', 'exclude or include', 'switch normalisation', 'undo'];

function checkSamples({ study: { design, settings }, ledger, page }) {
  const placesWhere = (holds) =>
    Object.keys(ledger)
      .filter((place) => holds(ledger[place]))
      .sort();
  const analysed = design.assignments.filter(({ condition }) => !settings.excluded.includes(condition));
  expect(analysed.map(placeOf).sort(), 'what is analysed').toEqual(
    placesWhere(({ isUsed, isExcluded }) => isUsed && !isExcluded),
  );
  const { results } = page.analysis.state;
  const bySample = groupBy(design.assignments, ({ condition, biorep }) => `${condition} ${biorep}`);
  expect(unique(design.assignments.map(({ sampleId }) => sampleId)), 'one id for each sample').toHaveLength(
    bySample.size,
  );
  // A sample without one value of a covariate is not modelled.
  const hasCovariates = (cells) =>
    settings.covariates.every(
      ({ attribute }) =>
        unique(cells.map((cell) => cell.attributes?.[attribute]).filter(Boolean)).length === 1,
    );
  const modelled = [...groupBy(analysed, ({ sampleId }) => sampleId)].filter(([, cells]) =>
    hasCovariates(cells),
  );
  if (results)
    expect(new Set(results.samples.map(({ id }) => id)), 'the columns').toEqual(
      new Set(modelled.map(([id]) => id)),
    );
  for (const cells of bySample.values()) {
    const entries = cells.map((cell) => ledger[placeOf(cell)]);
    const [[cell], [entry]] = [cells, entries];
    // Samples that the user has joined as technical replicates are checked again once they are parted.
    if (entries.some(({ sample }) => sample !== entry.sample)) continue;
    const what = `${entry.sample} in ${placeOf(cell)}`;
    for (const other of entries) other.id ??= cell.sampleId;
    expect(cell.sampleId, `the id of ${what}`).toBe(entry.id);
    expect(subjectOf(cell), `the subject of ${what}`).toBe(entry.subject);
    if (entry.name) expect(cell.name, `the name of ${what}`).toBe(entry.name);
    for (const [name, value] of Object.entries(entry.values))
      expect(cell.attributes?.[name] ?? '', `the ${name} of ${what}`).toBe(value);
    const column = results?.paired && results.samples.find(({ id }) => id === cell.sampleId);
    if (column) expect(column.subject, `the subject that ${what} is tested with`).toBe(entry.subject);
  }
}

/** The tables, or `undefined` if the page holds the user back or the analysis fails. */
async function pageTables({ page: { workspace, readQueue, analysis }, data }) {
  await readQueue.whenIdle();
  if (workspace.blockers('parameters').some(({ message }) => /must be added again/.test(message))) {
    await analysis.run();
    expect(analysis.state.kind, 'the analysis of an outdated reading').toBe('failed');
    await readQueue.add([data]);
    expect([workspace.files.length, readQueue.problems]).toEqual([1, []]);
  }
  if (!workspace.canOpen('results')) return undefined;
  if (analysis.state.kind !== 'done') await analysis.run();
  const { results, problems = [] } = analysis.state;
  expect(problems.filter(({ message }) => /unexpected/i.test(message))).toEqual([]);
  return (
    results &&
    [resultsTable(results, thresholdsOf(workspace.study.settings)), samplesTable(results)].map((table) =>
      [...table].join(''),
    )
  );
}

async function commandTables(out, ...inputs) {
  try {
    await run([...inputs, '--out', out, '--threads', '1', '--gene-sets', 'none', '--no-data-copy']);
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
  return Promise.all(['results.tsv', 'samples.tsv'].map((name) => text(written[name].content())));
}

/** Returns whether there were results to compare. */
async function check(session, step, runsCommand) {
  const tables = await pageTables(session);
  checkSamples(session);
  if (!runsCommand) return tables !== undefined;
  const { study, path } = session;
  const parameters = writeParameters(study, study.dataset);
  session.savedParameters.push({ parameters, ledger: structuredClone(session.ledger), step });
  writeFileSync(path('parameters.txt'), parameters);
  writeFileSync(path('saved.proteosign'), new Uint8Array(await (await session.projectFile()).arrayBuffer()));
  expect(
    await commandTables(path('out'), path('data.txt'), '--params', path('parameters.txt')),
    'from the parameters',
  ).toEqual(tables);
  expect(await commandTables(path('out'), path('saved.proteosign')), 'from the project').toEqual(tables);
  return tables !== undefined;
}

/** Returns what was done, or `undefined` if the action does not apply or is refused. */
async function attemptAction(session, name) {
  try {
    const choice = await ACTIONS[name](session, session.study);
    return choice === undefined ? undefined : `${name} ${choice}`;
  } catch (error) {
    if (!(error instanceof ProblemError) || /load|save/.test(name)) throw error;
  }
}

/** Checks after each action that `nameAt` gives, until it gives none. Returns how many checks had results to compare. */
async function play(study, seed, nameAt, runsCommand = () => true) {
  const session = new Session(STUDIES[study], seed * 10 + Object.keys(STUDIES).indexOf(study));
  await session.start();
  const [history, hadResults] = [[], [await check(session, 0, runsCommand())]];
  try {
    for (let name; (name = nameAt(history.length, session, hadResults.at(-1)));) {
      const done = await attemptAction(session, name);
      if (!done) continue;
      history.push(`${history.length + 1}. ${done}`);
      hadResults.push(await check(session, history.length, runsCommand()));
    }
  } catch (error) {
    error.message += `\nAfter: ${history.join('; ')}`;
    throw error;
  }
  return hadResults.filter(Boolean).length;
}

describe.each(Object.keys(STUDIES))('%s', (study) => {
  test.each(range(SEEDS).map((at) => FIRST_SEED + at))(
    'random edits keep every sample what it was, and the page equal to the command (seed %i)',
    async (seed) => {
      const names = [...Object.keys(ACTIONS), ...FREQUENT];
      // A user who is held back often takes the edit back.
      const compared = await play(study, seed, (step, session, hasResults) =>
        step < STEPS ? session.pick(hasResults ? names : [session.pick(names), 'undo']) : undefined,
      );
      expect(compared).toBeGreaterThan(1);
    },
  );

  test('so does an order in which each edit depends on the last, which chance seldom finds', async () => {
    const order = [
      ...['switch mode', 'exclude or include', 'rename a condition', 'switch mode', 'make conditions'],
      ...['switch pairing', 'leave a sample out', 'switch normalisation', 'reload', 'switch normalisation'],
      ...['rename a condition', 'load the sheet'],
    ];
    // For the time that it takes, the command runs only around the reload.
    const runsCommand = () => [2, 3].includes(order.length);
    expect(await play(study, 0, () => order.shift(), runsCommand)).toBeGreaterThan(5);
  });
});
