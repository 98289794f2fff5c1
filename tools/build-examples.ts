// Rebuilds public/test-data: the simulated example files and their database. The same seeds give the same files.

import { mkdir, readFile, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import initSqlJs from 'sql.js';
import { range } from '../src/common/collections.ts';
import { listed } from '../src/common/text.ts';
import { layoutFromAssignments } from '../src/core/design/from-assignments.ts';
import { describeDataset } from '../src/core/input/dataset.ts';
import { blobSource } from '../src/core/input/table/source.ts';
import { DEFAULT_SETTINGS } from '../src/core/model/settings.ts';
import { plainTsv } from '../src/core/output/files/tsv.ts';
import { readFiles } from '../src/core/pipeline/steps/read/index.ts';
import { DatasetDatabase } from '../src/core/proteosign/examples/database.ts';
import { importDataset } from '../src/core/proteosign/examples/edits.ts';
import { experimentId, listExamples } from '../src/core/proteosign/examples/examples.ts';
import { OPTIONS } from '../src/core/proteosign/examples/schema.ts';
import { parsePairs } from '../src/core/proteosign/parameters/pairs.ts';
import { writeParameters } from '../src/core/proteosign/parameters/parameters.ts';
import { Random } from '../src/core/stats/random.ts';
import { EXAMPLES, type ExampleRecipe } from './examples.ts';
import { psmText } from './simulator/discoverer-writer.ts';
import { simulateHumanProteome } from './simulator/human-proteome.ts';
import { evidenceText, proteinGroupsText } from './simulator/maxquant-writer.ts';
import type { Study } from './simulator/measure.ts';
import { proteinTableText } from './simulator/protein-table-writer.ts';
import { simulateProteome } from './simulator/proteome.ts';
import { simulatePullDownProteome } from './simulator/pull-down-proteome.ts';
import { simulateSites } from './simulator/site-study.ts';

const FOLDER = process.argv[2] ?? 'public/test-data';
const GENE_SETS = 'simulated_gene_sets.gmt';
const TRUTH = 'simulated_planted_changes.tsv';
const HUMAN_TRUTH = 'simulated_human_planted_changes.tsv';
const PULL_DOWN_TRUTH = 'simulated_pull_down_planted_changes.tsv';
const SITE_TRUTH = 'simulated_phospho_planted_changes.tsv';
const VARIETY = 6;

// One proteome for all, so that one truth and one library of gene sets fit every example but the human one, the pull-down and the sites.
const proteome = simulateProteome({
  seed: 2026,
  proteins: 700,
  meanPeptides: 5,
  changedShare: 0.16,
  upShare: 0.6,
});
const human = simulateHumanProteome({
  seed: 2027,
  proteins: 650,
  meanPeptides: 4,
  changedShare: 0.02,
  upShare: 0.5,
});
const pullDown = simulatePullDownProteome({ seed: 2028, proteins: 400, meanPeptides: 5, changedShare: 0.4 });
const phospho = simulateSites({
  seed: 2029,
  proteins: 450,
  sitesPerProtein: 3,
  samples: EXAMPLES.flatMap(({ isOfSites, study }) =>
    isOfSites ? study.assignments.map(({ rawFile }) => rawFile) : [],
  ),
});
const targets = proteome.proteins.filter(({ kind }) => kind === 'target');

function geneSets(): string {
  const random = new Random(7);
  const draw = (from: typeof targets, count: number): string[] =>
    range(count).map(() => from[random.integer(from.length)].gene);
  const planted = (direction: string, sign: number): string[][] =>
    range(4).map((index) => [
      `Simulated pathway ${direction} ${index + 1}`,
      'simulated',
      ...draw(
        targets.filter(({ change }) => change * sign > 0),
        22 - 4 * index,
      ),
      ...draw(targets, 10),
    ]);
  const unrelated = range(60).map((index) => [
    `Simulated unrelated set ${index + 1}`,
    'simulated',
    ...draw(targets, 10 + random.integer(40)),
  ]);
  return plainTsv([...planted('up', 1), ...planted('down', -1), ...unrelated]);
}

const packed = (text: Iterable<string>): Uint8Array<ArrayBuffer> =>
  new Uint8Array(gzipSync([...text].join(''), { level: 9 }));

/** An example's files, by the ends of their names. */
function textsOf(
  { discoverer, isPullDown, isOfSites }: ExampleRecipe,
  study: Study,
): Record<string, Iterable<string>> {
  if (isOfSites) return { 'Sites.txt': phospho.siteTable(), 'proteinGroups.txt': phospho.proteinGroups() };
  if (isPullDown) return { 'proteins.tsv': [proteinTableText(study)] };
  if (discoverer) return { 'PSMs.txt': psmText(study, { ...discoverer, variety: VARIETY }) };
  return {
    'evidence.txt': evidenceText(study, { variety: VARIETY }),
    'proteinGroups.txt': [proteinGroupsText(study)],
  };
}

await mkdir(FOLDER, { recursive: true });
const present = await readdir(FOLDER);
const others = present.filter((name) => !name.startsWith('simulated_') && name !== 'testdatadb');
const added = present.includes('testdatadb')
  ? listExamples(
      new DatasetDatabase(await initSqlJs(), new Uint8Array(await readFile(join(FOLDER, 'testdatadb')))),
    )
      .map(({ description }) => description)
      .filter((description) => !description.endsWith('(simulated)'))
  : [];
if (others.length + added.length > 0) {
  console.error(
    `${FOLDER} holds more than the simulated examples: ${listed([...others, ...added])}. Move or discard those, or give an empty folder.`,
  );
  process.exit(1);
}
for (const name of present) await rm(join(FOLDER, name));
const database = new DatasetDatabase(await initSqlJs());
for (const [index, recipe] of EXAMPLES.entries()) {
  const { description, about, isHuman, isPullDown, isOfSites, settings } = recipe;
  const study = {
    identifiedShare: 0.66,
    ...recipe.study,
    proteome: isHuman ? human : isPullDown ? pullDown : proteome,
    seed: index + 1,
  };
  const files = Object.fromEntries(
    Object.entries(textsOf(recipe, study)).map(([kind, text]) => [
      `simulated_${recipe.name}_${kind}.gz`,
      packed(text),
    ]),
  );
  for (const [file, bytes] of Object.entries(files)) await writeFile(join(FOLDER, file), bytes);
  const tested = Object.entries(files).slice(0, isOfSites ? 1 : undefined);
  const read = await readFiles(tested.map(([file, bytes]) => blobSource(new Blob([bytes]), file)));
  const dataset = describeDataset(read.map(({ summary }) => summary));
  const plan = {
    layout: layoutFromAssignments(study.assignments, dataset),
    settings: {
      ...DEFAULT_SETTINGS,
      id: experimentId(description).replace(/_$/, ''),
      description: about,
      ...settings,
    },
  };
  const options: Record<string, string> =
    (isHuman ?? isPullDown ?? isOfSites)
      ? { [OPTIONS.truth]: isHuman ? HUMAN_TRUTH : isPullDown ? PULL_DOWN_TRUTH : SITE_TRUTH }
      : { [OPTIONS.geneSets]: GENE_SETS, [OPTIONS.truth]: TRUTH };
  importDataset(database, {
    description,
    files: Object.keys(files),
    parameters: parsePairs(writeParameters(plan, dataset)),
    options,
  });
}
await writeFile(join(FOLDER, GENE_SETS), geneSets());
for (const [file, { proteins }] of [
  [TRUTH, proteome],
  [HUMAN_TRUTH, human],
  [PULL_DOWN_TRUTH, pullDown],
] as const) {
  const rows = proteins
    .filter(({ kind }) => kind === 'target')
    .map(({ id, gene, change }) => [id, gene, Number(change.toFixed(3))]);
  await writeFile(
    join(FOLDER, file),
    plainTsv([['protein', 'gene', 'simulated_log2fc_last_over_first'], ...rows]),
  );
}
const siteChanges = phospho.sites
  .filter(({ ownChange, proteinChange }) => ownChange !== 0 || proteinChange !== 0)
  .map(({ protein, residue, position, ownChange, proteinChange }) => [
    protein,
    `${residue}${position}`,
    ...[ownChange, proteinChange].map((change) => Number(change.toFixed(3))),
  ]);
await writeFile(
  join(FOLDER, SITE_TRUTH),
  plainTsv([['protein', 'site', 'simulated_corrected_log2fc', 'simulated_protein_log2fc'], ...siteChanges]),
);
await writeFile(join(FOLDER, 'testdatadb'), database.bytes());

const sizes = await Promise.all(
  (await readdir(FOLDER)).map(async (file) => (await stat(join(FOLDER, file))).size),
);
console.log(
  `${EXAMPLES.length} examples in ${FOLDER}: ${(sizes.reduce((a, b) => a + b) / 1e6).toFixed(2)} MB`,
);
