// The files of a run from a release that kept no record. A name alone does not show that a run wrote a file, so each is
// also recognised by its content. These patterns describe released outputs, and do not follow later changes.

import { statSync } from 'node:fs';
import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { largest } from '../common/collections.ts';
import { readBytes } from '../core/input/table/source.ts';
import { fileChecksum, openFile } from './files.ts';
import { InnerPath } from './write-files.ts';

const ANY = /^/;
const LAST_COLUMNS =
  'peptides\tstatus(\tcomparison\tadj_p_guarded\tcall\taccession\tp_detection\tadj_p_detection)?\n';
const COMPARED = '^protein\tgene\tdescription\tnumerator\tdenominator\t';

/** The two files that mark a run's folder, and how they start. */
const MARKERS = {
  'r/README.txt': /^ProteoSign Local: hand-over to R\n/,
  'r/parameters.txt': /^#ProteoSign parameters files /,
};
const STARTS = {
  ...MARKERS,
  'results.tsv': new RegExp(`${COMPARED}log2fc\tci_low\tci_high\tt\tp\tadj_p\t${LAST_COLUMNS}`),
  'f-test.tsv': /^protein\tgene\tdescription\tf\tp\tadj_p\n/,
  'enrichment.tsv': /^comparison\tset\tname\tmethod\tdirection\t/,
  'r/proteins.tsv': /^protein\t/,
  'r/samples.tsv': /^sample\tcondition\tbiorep\tmixture\b/,
  'r/status.tsv': new RegExp(COMPARED + LAST_COLUMNS),
  'r/comparisons.tsv': /^comparison\ttrend\tcorrelated\t/,
  'r/terms.tsv': /^sample\b/,
  'r/weights.tsv': /^protein\t/,
  'r/covariate.tsv': /^protein\tcovariate\n/,
  'r/imputed.tsv': /^protein\t/,
  'r/MSdiffexp_definitions.R': /^PDdata <- /,
};
/** Written together with MSdiffexp_definitions.R. */
const SCRIPT_TABLES =
  'exp_struct LFQ_conditions Rename_array LS_array RMrawfiles RMtags msdiffexp_peptide msdiffexp_protein';
/** Each equals its namesake in r/. */
const TWINS = ['parameters.txt', 'proteins.tsv', 'samples.tsv'];
/** The SHA-256 of each released analysis.R. Any other was edited. */
const ANALYSIS_SCRIPTS = [
  '712b5f41111be7af240868a54ecde01b2640cafab075fa891decd9ff2e5c788e',
  'cb06d971183a577b1d8f4822289c7b629def978ef99abe30828f9f6958f88cde',
];
/** Lists what `--report` wrote. */
const REPORT_LIST = 'figures/.written';
const REPORT_FILE = /^(report\.html|results\.xlsx|clusters\.tsv|enrichment\/.*\.tsv|figures\/.*\.svg)$/;

/** Some drives keep times in steps of two seconds. */
const TIME_STEP_MS = 2000;
/** Stands for the checksum of a file that was edited, and so matches none. */
const EDITED = 'edited';

/** The files with their checksums; none if the folder is not that of a run. */
export async function unrecordedRunFiles(folder: string): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  async function add(path: string, start: RegExp, sums?: readonly (string | undefined)[]): Promise<boolean> {
    const full = join(folder, path);
    if (!(await lstat(full).catch(() => undefined))?.isFile()) return false;
    if (!start.test(new TextDecoder().decode(await readBytes(await openFile(full), 0, 512)))) return false;
    const sum = await fileChecksum(full);
    if (sums?.includes(sum) ?? true) found.set(path, sum);
    return found.has(path);
  }

  for (const [path, start] of Object.entries(MARKERS)) if (!(await add(path, start))) return new Map();
  for (const [path, start] of Object.entries(STARTS)) await add(path, start);
  for (const path of TWINS) await add(path, ANY, [found.get(`r/${path}`)]);
  await add('r/analysis.R', ANY, ANALYSIS_SCRIPTS);
  if (found.has('r/MSdiffexp_definitions.R'))
    for (const name of SCRIPT_TABLES.split(' ')) await add(`r/${name}.txt`, ANY);
  if (await add(REPORT_LIST, /^report\.html\n/)) {
    for (const path of (await readFile(join(folder, REPORT_LIST), 'utf8')).split('\n'))
      if (REPORT_FILE.test(path) && v.is(InnerPath, path)) await add(path, ANY);
  }
  // A run wrote r/ after its tables and before its report, and the report's list last of all.
  const timeOf = (path: string): number => statSync(join(folder, path)).mtimeMs;
  const end = largest(
    [...found.keys()].filter((path) => path.startsWith('r/') || path === REPORT_LIST).map(timeOf),
  );
  for (const path of found.keys()) if (timeOf(path) > end + TIME_STEP_MS) found.set(path, EDITED);
  return found;
}
