import { describe, expect, test } from 'vitest';
import { ProblemError } from '../../../src/common/problems.ts';
import { useOf } from '../../../src/core/file-uses.ts';
import { zip } from '../../../src/core/input/table/archive.ts';
import { PROJECT_MANIFEST } from '../../../src/core/output/project/names.ts';
import { readProjectFile, writeProjectFile } from '../../../src/core/output/project/project-file.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { unzip } from '../../e2e/wizard.ts';
import { SHEET, TWO_BY_THREE, savedProject } from '../../support/projects.ts';
import { problemFrom, source } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

const project = await savedProject();
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());
const whole = await bytesOf(await writeProjectFile({ project }));
const open = (bytes) => readProjectFile(source(bytes, 'study.proteosign'));

/** A sound archive with other contents, as only someone who means harm makes. */
async function edited(edit) {
  const members = await unzip(whole);
  const manifest = JSON.parse(members[PROJECT_MANIFEST]);
  edit(manifest, members);
  members[PROJECT_MANIFEST] = Buffer.from(JSON.stringify(manifest));
  return bytesOf(
    await zip(Object.entries(members).map(([path, bytes]) => ({ path, content: () => [bytes] }))),
  );
}

describe('a project file', () => {
  test('comes back whole', async () => {
    const { project: opened } = await open(whole);
    expect(opened).toMatchObject({
      ...project,
      datasets: [{ files: [{ summary: project.datasets[0].files[0].summary }] }],
    });
    expect(await bytesOf(opened.datasets[0].files[0].parts[0])).toEqual(
      await bytesOf(project.datasets[0].files[0].parts[0]),
    );
  });

  test.each([
    ['a later version', (manifest) => (manifest.version = 4), /newer version/],
    ['no plan', (manifest) => delete manifest.plan, /damaged/],
    ['a method that does not exist', (manifest) => (manifest.plan.settings.summarisation = 'x'), /damaged/],
    ['markup for a colour', (manifest) => (manifest.display.colours = [['A', '"><script>']]), /damaged/],
    ['a billion parts', (manifest) => (manifest.datasets[0].files[0].parts = 1e9), /damaged/],
    ['a lost part', (_, members) => delete members['measurements/1-1.bin'], /is missing/],
    [
      'measurements without their sizes or values',
      (_, members) => {
        const part = members['measurements/1-1.bin'];
        const head = part.subarray(0, 4 + 4 * Math.ceil(part.readUInt32LE(0) / 4));
        head.write('"otherRows"', head.lastIndexOf('"blockRows"'));
        members['measurements/1-1.bin'] = head;
      },
      /damaged/,
    ],
    ['other raw files', (manifest) => manifest.datasets[0].files[0].summary.rawFiles.pop(), /damaged/],
    [
      'indices out of range',
      (_, members) => members['measurements/1-1.bin'].fill(127, members['measurements/1-1.bin'].length - 400),
      /out of range/,
    ],
    [
      '300 MB of zeros',
      (_, members) => (members['gene-sets.json'] = Buffer.alloc(3e8)),
      /limit|larger|more than/,
    ],
  ])('with %s is refused', async (_, edit, reason) => {
    const problem = await problemFrom(async () => open(await edited(edit)));
    expect(problem.message).toMatch(reason);
    expect(problem.file).toBe('study.proteosign');
  });

  test('that is cut short or has a changed byte is refused, or else reads the same', async () => {
    const random = new Random(1);
    const intact = await bytesOf(project.datasets[0].files[0].parts[0]);
    for (let round = 0; round < 60; round++) {
      const at = Math.floor(random.uniform() * whole.length);
      const bytes = round % 3 ? Buffer.from(whole).fill(whole[at] ^ 0x55, at, at + 1) : whole.subarray(0, at);
      const outcome = await open(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ProblemError);
      else
        expect([outcome.project.plan, await bytesOf(outcome.project.datasets[0].files[0].parts[0])]).toEqual([
          project.plan,
          intact,
        ]);
    }
  });
});

test.each([
  ['data', 'sheet.tsv', () => TWO_BY_THREE],
  ['sheet', 'evidence.txt', () => SHEET],
  ['sheet', 'a.csv', () => SHEET.replaceAll('\t', ';')],
  [
    'sheet',
    'a.xlsx',
    () =>
      workbook(
        SHEET.trim()
          .split('\n')
          .map((line) => line.split('\t')),
      ),
  ],
  ['annotation', 'a.txt', () => '>sp|P17709|HXKG_YEAST Glucokinase-1 GN=GLK1\nMSFDDLHK\n'],
  ['project', 'renamed.zip', () => whole],
  [
    'data',
    'msstats.csv',
    () =>
      'ProteinName,PeptideSequence,PrecursorCharge,FragmentIon,ProductCharge,IsotopeLabelType,Condition,BioReplicate,Run,Intensity\nP1,AAK,2,NA,NA,L,A,1,r1,100\n',
  ],
])('%s is told by its content, under the name %s', async (use, name, content) => {
  expect(await useOf(source(await content(), name))).toBe(use);
});
