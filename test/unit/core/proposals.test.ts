// From the names and values of a simulated table to the design that is proposed, or to none.

import { describe, expect, test } from 'vitest';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { layoutOfScheme } from '../../../src/core/guess/scheme-layout.ts';
import { guessScheme } from '../../../src/core/guess/scheme.ts';
import { matrixText, opened } from '../../support/matrices.ts';
import { experiment } from '../../support/tables.ts';

/** `{a,b}_{1,2}` stands for every combination, and `|` sets patterns apart. */
function namesOf(patterns) {
  return patterns.split('|').flatMap(function expand(pattern) {
    const [, before, options, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(pattern) ?? [];
    return options === undefined
      ? [pattern]
      : options.split(',').flatMap((option) => expand(before + option + after));
  });
}
const from = (patterns, options) => opened(matrixText(namesOf(patterns), { proteins: 80, ...options }));

test.each([
  ['exp_R{0,15,30,60}_{1,2,3}_2h_5uL', 'R0 × 3, R15 × 3, R30 × 3, R60 × 3'],
  ['{DMSO,DrugA,DrugA/DrugB,DrugC/DrugB} {1,2}', 'DMSO × 2, DrugA × 2, DrugA/DrugB × 2, DrugC/DrugB × 2'],
  [
    'Mock 2h{,_2,_3}|Mock 6h_{1,2,3}|Drug {2h,6h}_{1,2,3}',
    'Mock 2h × 3, Mock 6h × 3, Drug 2h × 3, Drug 6h × 3',
  ],
  ['T{0,2,10}.{1,2,3}', 'T0 × 3, T2 × 3, T10 × 3'],
  ['WT_1_Slot2-5_1_3496|WT_2_Slot2-9_1_3502|KO_1_Slot2-2_1_3493|KO_2_Slot2-6_1_3497', 'WT × 2, KO × 2'],
  ['GSH_{0,0p3,0p6,1,20}_rep{1,2}', 'Group 0 × 2, 0p3 × 2, 0p6 × 2, Group 1 × 2, Group 20 × 2'],
  ['Week_1{a,c,d}|Week_3{a,b,c}', 'Week_1 × 3, Week_3 × 3'],
  ['{ev,rpn-6}-{1,2,3}', 'ev × 3, rpn-6 × 3'],
  ['{Bait,IgG}_{1,2,3}', 'IgG × 3, Bait × 3'],
  ['{DMSO,LPS}{1,2,3}', 'DMSO × 3, LPS × 3'],
  ['{HDAC,SIRT}_{1,2,3}', 'HDAC × 3, SIRT × 3'],
  ['{WT,IgG}_{1,2}', 'IgG × 2, WT × 2'],
  ['{Drug,Veh}_{1,2}', 'Veh × 2, Drug × 2'],
  ['{after,before}_{1,2}', 'before × 2, after × 2'],
  ['{24h,2h,30min}_{1,2}', '30min × 2, 2h × 2, 24h × 2'],
  ['{0.25uM,100nM,DMSO,1uM}_rep{1,2}', 'DMSO × 2, 100nM × 2, 0.25uM × 2, 1uM × 2'],
  ['Day-{0,3,14}_{1,2}', 'Day-0 × 2, Day-3 × 2, Day-14 × 2'],
  ['{high,low,medium}_{A,B,C}', 'low × 3, medium × 3, high × 3'],
  ['Condition_{A,B}_Sample_{Alpha,Beta,Gamma}', 'A × 3, B × 3'],
  ['Ctrl_{1,2,3}|Drug_10uM_{1,2,3}', 'Ctrl × 3, Drug_10uM × 3'],
  ['HeLa_{1,2}|HeLa_EGF_{1,2}', 'HeLa × 2, HeLa_EGF × 2'],
  ['{Control,Patient}_{1,2,3}', 'Control × 3, Patient × 3'],
  ['{WT,KO}_mouse{1,2,3}', 'WT × 3, KO × 3'],
  ['{WT,KO}_rep{1,2}_inj{1,2}', 'WT × 2, KO × 2'],
  ['{E15,E18,P0,P9}_Set{1,2,3}', 'E15 × 3, E18 × 3, P0 × 3, P9 × 3'],
  ['WT_{126,127N,127C}|KO_{128N,128C,129N}', 'WT × 3, KO × 3'],
  ['Ctrl{104,231,377}|AD{158,263,412}', 'Ctrl × 3, AD × 3'],
  ['{Light,Dark}_{1,2,3}', 'Dark × 3, Light × 3'],
])('%s gives %s, unpaired', async (patterns, wanted) => {
  const { proposed, design } = await from(patterns);
  expect([proposed, design.paired]).toEqual([wanted, false]);
});

test.each([
  ['{Liver,Kidney}_{189,191,194,199}', 'Liver_194', '194'],
  ['{Artery,Graft}_{51,53,57,62,73,79}', 'Graft_62', '62'],
  ['WT_{1,2,3}_{rest,swim}|KO_{4,5,6}_{rest,swim}', 'KO_5_swim', '5'],
  ['Patient{1,2,3}_{pre,post}', 'Patient2_post', 'Patient2'],
])('%s is paired by its subjects', async (patterns, run, subject) => {
  const { design } = await from(patterns);
  expect([design.paired, design.assignments.find(({ rawFile }) => rawFile === run).subject]).toEqual([
    true,
    subject,
  ]);
});

test.each([
  [
    'vials that were injected twice',
    '41_Slot1-10_1_{1200,1240}|42_Slot1-13_1_{1202,1242}|43_Slot1-16_1_{1204,1244}',
  ],
  ['patients and their visits', 'Sample{2,9,10,13,17,20,25,26}_{1,2,3}'],
  ['a few samples with numbers of their own', 'Sample{11,23,37,41}_{1,2}'],
  ['samples beside the controls of an assay', 'CONTROL_{1,2}|Sample_{1,2,3,4,5,6,7,8,9,10}'],
  ['cells of two lines in many mixtures', '{C10,SVEC}_{A,B,C}{1,2,3,4,5}_{1,2,3}|Control_{A,B,C}{1,2,3,4,5}'],
  ['coded samples and their injections', '{2D1,2D2,2D3,3Y1,3Y2,3Y3,X3A,X3B,X3C}_{1,2}'],
  ['as many runs named like blanks as there are others', '{WASH,Control,QC}_{1,2,3}'],
  ['names of which some lack the condition', '{KO_,WT_,}rep{1,2,3}'],
  ['samples and their injections', 'S{1,2,3,4}_{1,2}'],
  ['tags in several runs', '{126C,127N,127C}_L{00760,00762,00764}'],
  ['the wells of a plate', '{A,B,C,D}{1,2,3,4,5,6,7,8}'],
  ['two numbers that the values do not explain', '{WT,KO}_{1,2,3}_{1,2}'],
  ['stages without replicates', 'E{12,14,16}|P{1,7,14}'],
  ['stages that follow each other', 'E{13,14,15}|P{1,2,3}'],
  ['numbers that may be doses', '{WT,KO}_{1,2,4}'],
  ['cell lines that start alike', 'HCC{1143,1599,1937}|MDA{231,453,468}'],
  ['the members of gene families', '{HDAC,SIRT}{1,2,3}'],
  ["patients' codes", 'C3L-{00079,00088,00096}|C3N-{00151,00169,00177}'],
  ['the letters of tags', 'TotInt_{126C,127N,127C,128N,128C,129N}_Ecoli'],
  ['the letters before tags', '{N,C}{127,128,129,130}'],
  ['tags that were measured twice', 'Ch{126,127N,127C,128N}_{a,b}'],
  ['lettered patients', 'Patient{A,B,C}_{1,2,3}'],
  ['lettered batches', 'Batch_{A,B}_{1,2,3}'],
  ['days and weeks', '{Day,Week}{1,2,3}'],
  ['labels', 'Exp{1,2,3}_{L,H}'],
  ['the columns of two joined tables', '{WT,KO}_{1,2,3}.{x,y}'],
  ['runs that may be injections', '{WT,KO}_run{1,2,3}'],
  ['controls in two spellings', '{Ctrl,Ctl}_{1,2}|KO_{1,2,3,4}'],
  ['conditions beside a misspelt name', '{WT,KO,Rescue}_{1,2,3}|Resuce_4'],
  ['conditions beside a standard', '{WT,KO}_{1,2,3}|HeLa_{1,2}'],
  ['numbers that may be passages or subjects', '{Ctrl,Drug}_P{18,19,20}'],
  ['animals that are numbered anew in each group, before and after', '{WT,KO}_{1,2,3}_{pre,post}'],
])('%s get no proposal', async (_, patterns) => {
  expect((await from(patterns)).proposed).toBeUndefined();
});

describe('the values', () => {
  const withoutLast = (name) => name.replace(/_\d$/, '');

  test('confirm that a second number counts injections', async () => {
    const { proposed, design } = await from('{WT,KO}_{1,2,3}_{1,2}', { sampleOf: withoutLast });
    expect([proposed, design.assignments.find(({ rawFile }) => rawFile === 'KO_3_2')]).toMatchObject([
      'WT × 3, KO × 3',
      { biorep: 3, techrep: 2 },
    ]);
  });

  test('do not, where the first number means the same in every condition, as a day would', async () => {
    const extra = (name, _, effect) => effect(`day ${name[3]}`, 1);
    expect((await from('{WT,KO}_{1,2,3}_{1,2}', { extra })).proposed).toBeUndefined();
  });

  test('decide whether the numbers before the conditions are subjects', async () => {
    const extra = (name, _, effect) => effect(`subject ${name[0]}`, 1);
    expect((await from('{1,2,3,4}_{T,N}', { extra })).design.paired).toBe(true);
    expect((await from('{1,2,3,4}_{T,N}')).proposed).toBeUndefined();
  });

  test('withhold replicates that come in close pairs', async () => {
    const { suggestion } = await from('{WT,KO}_{1,2,3,4,5,6}', {
      sampleOf: (name) => name.slice(0, 2) + Math.ceil(name.at(-1) / 2),
    });
    expect(suggestion).toMatchObject({ isSure: false, evidence: expect.stringMatching(/close pairs/) });
  });

  test('withhold a design in which a sample is like the other condition, and name it', async () => {
    const extra = (name, _, effect) => effect(name === 'WT_2' ? 'KO' : name.slice(0, 2), 1);
    expect((await from('{WT,KO}_{1,2,3}', { extra })).suggestion).toMatchObject({
      isSure: false,
      evidence: expect.stringContaining('“WT_2” is far closer'),
    });
  });

  test('point out replicates that could be paired, and leave that to the user', async () => {
    const { suggestion, design } = await from('{WT,KO}_{1,2,3}', {
      extra: (name, _, effect) => effect(name.at(-1), 0.5),
    });
    expect([design.paired, suggestion.notes[0]]).toEqual([false, expect.stringMatching(/pair them/)]);
  });
});

test.each([
  ['{Tumor,Normal}_{1,2,3}', /taken to be unpaired.*--paired\)\.$/],
  ['{WT,KO}_{ctrl,stim}_{1,2,3}', /taken to be unpaired.*name each subject/],
  ['WT_{1,2,3}|KO_{4,5,6}', /^$/],
  ['Patient{1,2,3}_{pre,post}', /^$/],
])('%s is said to be unpaired only if its conditions share replicate numbers', async (patterns, wanted) => {
  const { suggestion } = await from(patterns);
  expect(suggestion.notes.find((note) => note.includes('unpaired')) ?? '').toMatch(wanted);
});

describe('roles', () => {
  test.each([
    [
      'F1..{126..Sample..Head,127..Sample..Wing,128..Sample..Leg,131..Control..Pool}',
      ['F1..131..Control..Pool'],
    ],
    ['{WT,KO}_{1,2}|Control_pool', ['Control_pool']],
    ['{A,B}_{1,2}|Reference pool', ['Reference pool']],
    ['{Control_pool,siA,siB}_{1,2}', []],
    ['{Control,Patient}_{1,2,pool}', []],
    ['{WT,KO,Blank control}_{1,2}', []],
  ])('among %s go to %j', async (patterns, wanted) => {
    expect([...guessScheme((await from(patterns)).dataset).roles.keys()]).toEqual(wanted);
  });

  test('come from the names, with the order of the runs where they are numbered', async () => {
    const { proposed, design } = await from('01_QC|02_WT_1|03_KO_1|04_QC|05_KO_2|06_WT_2|07_Blank|08_Pool');
    expect(proposed).toBe('WT × 2, KO × 2');
    expect(design.qualityCells.map(({ role, attributes }) => `${role} ${attributes.run_order}`)).toEqual([
      'qc 1',
      'qc 4',
      'blank 7',
      'qc 8',
    ]);
  });

  test('are not given to a pool of siRNAs', async () => {
    expect((await from('{siCtrl,siRNA_pool}_{1,2}')).proposed).toBe('siCtrl × 2, siRNA_pool × 2');
  });
});

test('200 samples are designed by saying what each part is', () => {
  const subjects = Array.from({ length: 50 }, (_, at) => `x${3 * at + 11}`).join();
  const data = experiment('LF', namesOf(`{${subjects}}-{1,2}-{a,b}`));
  const scheme = { ...guessScheme(data), meanings: ['subject', 'condition', 'injection'] };
  const { assignments, conditions, paired } = resolveDesign(layoutOfScheme(scheme, data), data);
  expect([conditions, paired, assignments.length]).toEqual([['Group 1', 'Group 2'], true, 200]);
  expect(assignments.find(({ rawFile }) => rawFile === 'x14-2-b')).toMatchObject({
    subject: 'x14',
    condition: 'Group 2',
    techrep: 2,
  });
});

test('runs that may be blanks or a condition are offered as a condition, with the doubt', async () => {
  const { suggestion } = await from('{WASH,Control,QC}_{1,2,3}');
  expect([suggestion.layout.order.slice(0, 2), suggestion.evidence]).toEqual([
    ['Control', 'WASH'],
    expect.stringContaining('may be blanks'),
  ]);
});

test("times within the file's own groups are not taken for replicates", async () => {
  const names = namesOf('{a,b}_{1h,2h,4h}');
  const { suggestion } = await opened(
    `Group\t${names.map((name) => name[0]).join('\t')}\n${matrixText(names)}`,
  );
  expect(suggestion).toMatchObject({ isSure: false, evidence: expect.stringContaining('times or doses') });
});

describe("the file's own groups", () => {
  const under = (rows, names = namesOf('s{1,2,3,4,5,6,7,8}')) =>
    opened(`${rows.map((row) => row.replaceAll(' ', '\t')).join('\n')}\n${matrixText(names)}`);
  const GROUPS = 'Group WT WT WT WT KO KO KO KO';

  test('are proposed beside the sex', async () => {
    expect((await under([GROUPS, 'Sex f m f m f m f m'])).proposed).toBe('WT × 4, KO × 4');
  });

  test.each([
    ['a treatment divides them', [GROUPS, 'Treatment no no yes yes no no yes yes'], 'also in “Treatment”'],
    [
      'another column may be meant',
      ['Status a a a a b b b b', 'Histology x x y y x x y y'],
      'also in “Histology”',
    ],
    ['subjects recur in them', [GROUPS, 'Subject p p q q r r s s'], 'several samples in one condition'],
    ['the names divide them', [GROUPS], 'look like conditions', namesOf('{a,b}_{mock,drug}_{1,2}')],
  ])('are in doubt where %s', async (_, rows, doubt, names) => {
    expect((await under(rows, names)).suggestion).toMatchObject({
      isSure: false,
      evidence: expect.stringContaining(doubt),
    });
  });
});
