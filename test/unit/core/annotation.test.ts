import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { humanGenes, ontology } from '../../../src/core/explore/annotation/built-in.ts';
import { withNames } from '../../../src/core/explore/annotation/naming.ts';
import { readAnnotations } from '../../../src/core/explore/enrichment/annotation-files.ts';
import { chooseLibrary } from '../../../src/core/explore/enrichment/choose-library.ts';
import { HUMAN_GO } from '../../../src/core/explore/enrichment/library.ts';
import { describeEnrichment } from '../../../src/core/explore/enrichment/methods.ts';
import { testSets } from '../../../src/core/explore/enrichment/set-tests.ts';
import { termList, termsOfProtein } from '../../../src/core/explore/enrichment/terms.ts';
import { namesInTitle, recommendedName, shortId } from '../../../src/core/input/identifiers.ts';
import { describeMethods } from '../../../src/core/output/methods.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { fromFiles } from '../../support/studies.ts';
import { source, tsv } from '../../support/tables.ts';

const THRESHOLDS = { p: 0.05, log2fc: 0 };
const RUNS = ['A1', 'A2', 'A3', 'B1', 'B2', 'B3'];
const SHEET = tsv([['raw_file', 'condition', 'biorep'], ...RUNS.map((run) => [run, ...run])]);

/** A table with these leading columns, whose first ten proteins are four times higher in B. */
async function named(headings, rows, entries) {
  const random = new Random(1);
  const values = (at) =>
    RUNS.map((run) =>
      (20 + (at % 7) + (at < 10 && run[0] === 'B' ? 2 : 0) + random.normal(0, 0.2)).toFixed(3),
    );
  const { results, dataset } = await fromFiles(
    tsv([[...headings, ...RUNS], ...rows.map((cells, at) => [...cells, ...values(at)])]),
    SHEET,
  );
  const own = await withNames(results, entries);
  const of = (id) => own.rows.id.indexOf(id);
  return { results: own, dataset, of };
}
const numbered = (count, cellsOf) => Array.from({ length: count }, (_, at) => cellsOf(at));
const HUMANS = [...(await humanGenes()).byEntrez.values()]
  .filter(({ accessions, symbol }) => /^[OPQ]/.test(accessions[1]) && /^[A-Z]+\d?$/.test(symbol))
  .slice(0, 100);
const rodent = (symbol) => symbol[0] + symbol.slice(1).toLowerCase();
const yeast = (at) => `C8Z${String(at).padStart(3, '0')}`;
const names = (index, row) => termsOfProtein(index, row).map(({ name }) => name);

describe('names', () => {
  test.each([
    [
      'Glucokinase-1 OS=Saccharomyces cerevisiae (strain ATCC 204508 / S288c) OX=559292 GN=GLK1 PE=1 SV=1',
      'GLK1',
      'Glucokinase-1',
      'Saccharomyces cerevisiae',
    ],
    ['Actin OS=Mus musculus GN=Actb PE=1 SV=1 - [ACTB_MOUSE]', 'Actb', 'Actin', 'Mus musculus'],
    [
      'pep chromosome:GRCm39:5:1:2:-1 gene_biotype:protein_coding gene_symbol:Actb description:actin, beta [Source:MGI Symbol]',
      'Actb',
      'actin, beta',
      '',
    ],
    ['Protein FOS=like', '', 'Protein FOS=like', ''],
  ])('in %s', (title, gene, description, organism) =>
    expect(namesInTitle(title)).toEqual({ gene, description, organism }),
  );

  test('a group is shown by its accessions', () =>
    expect(shortId('sp|P17709|HXKG_YEAST;tr|A0A0B4J2F0|X_HUMAN')).toBe('P17709; A0A0B4J2F0'));

  test('human accessions get their gene and name, and the id stays', async () => {
    const { results, of } = await named(
      ['Protein'],
      [['sp|P04406-2|G3P_HUMAN'], ...HUMANS.map(({ accessions }) => [accessions[1]])],
    );
    const row = of('sp|P04406-2|G3P_HUMAN');
    expect([results.rows.gene[row], results.rows.description[row]]).toEqual([
      'GAPDH',
      'glyceraldehyde-3-phosphate dehydrogenase',
    ]);
  });

  test.each([
    ['as it is', (text) => text],
    ['gzipped, with CRLF', (text) => gzipSync(text.replaceAll('\n', '\r\n'))],
  ])('a FASTA file %s fills what the results lack, and tells the organism', async (_, save) => {
    const titles = numbered(
      60,
      (at) =>
        `>sp|${yeast(at)}|P${at}_YEAST Enzyme ${at} OS=Saccharomyces cerevisiae OX=559292 GN=ENZ${at} PE=1\nMKV\nLLA\n`,
    );
    const read = await readAnnotations(
      source(save(`>rev_sp|${yeast(1)}|P1_YEAST Decoy GN=NO\nK\n${titles.join('')}`), 'yeast.fasta'),
    );
    const { results, of } = await named(
      ['Protein', 'Gene'],
      numbered(60, (at) => [yeast(at), at === 2 ? 'OWN' : '']),
      read.names,
    );
    expect([1, 2].map((at) => results.rows.gene[of(yeast(at))])).toEqual(['ENZ1', 'OWN']);
    expect(results.rows.description[of(yeast(2))]).toBe('Enzyme 2');
    expect(results.organism).toMatchObject({ kind: 'other', name: 'Saccharomyces cerevisiae' });
  });
});

describe('the organism', () => {
  test.each([
    ['accessions', ({ accessions }) => [accessions[1], ''], 'human'],
    ['symbols alone', ({ symbol }) => [symbol, ''], 'human'],
    ["a rodent's symbols", ({ symbol }, at) => [yeast(at), rodent(symbol)], 'mammal'],
    [
      "capital symbols beside another's accessions",
      ({ symbol }, at) => [`A0A4X1T${String(at).padStart(3, '0')}`, symbol],
      'mammal',
    ],
    ['entry names', (_, at) => [`sp|${yeast(at)}|X${at}_RAT`, ''], 'mammal'],
    ['locus names', (_, at) => [`AT1G${10000 + at}.1`, ''], 'other'],
    ['nothing', (_, at) => [`contig${at}`, ''], 'unknown'],
  ])('is told from %s', async (_, cellsOf, kind) => {
    const { results } = await named(['Protein', 'Gene'], HUMANS.map(cellsOf));
    expect(results.organism.kind).toBe(kind);
    expect(Boolean(await chooseLibrary(results, []))).toBe(kind === 'human');
  });

  test('another mammal gets the human sets when asked, and the methods say how', async () => {
    const { results, dataset, of } = await named(
      ['Protein', 'Gene'],
      [['P16858', 'Gapdh'], ...HUMANS.map(({ symbol }, at) => [yeast(at), rodent(symbol)])],
    );
    const index = await chooseLibrary(results, [], HUMAN_GO);
    expect(names(index, of('P16858'))).toContain('glycolytic process');
    const { paragraph, references } = describeMethods(
      results,
      dataset,
      THRESHOLDS,
      describeEnrichment(index.library),
    );
    expect(paragraph).toMatch(
      /annotations of 2022-09-12.*ontology of 2022-07-01.*matched by gene symbol.*cameraPR/,
    );
    expect(references.join()).toContain('Wu D, Smyth GK (2012)');
  });

  test("in a mixture, a yeast's gene does not get the terms of its human namesake", async () => {
    const others = numbered(40, (at) => [
      at === 0 ? 'P00560' : `A0A4X1T${100 + at}`,
      at === 0 ? 'PGK1' : `Y${at}`,
    ]);
    const { results, of } = await named(
      ['Protein', 'Gene'],
      [['P00558', 'PGK1'], ...others, ...HUMANS.map(({ accessions, symbol }) => [accessions[1], symbol])],
    );
    const index = await chooseLibrary(results, []);
    expect([names(index, of('P00558')).includes('glycolytic process'), names(index, of('P00560'))]).toEqual([
      true,
      [],
    ]);
    expect(testSets(results, results.comparisons[0], THRESHOLDS, index).tested).toBe(101);
  });
});

test('terms are propagated through “is a” and “part of”, and not through “regulates”', async () => {
  const terms = await ontology();
  const lineage = (number) => terms.lineage(number).map((own) => terms.terms.get(own).name);
  expect(lineage(5743)).toEqual(
    expect.arrayContaining(['mitochondrial inner membrane', 'mitochondrion', 'organelle membrane']),
  );
  expect(lineage(42981)).toContain('regulation of apoptotic process');
  expect(lineage(42981)).not.toContain('apoptotic process');
});

describe('another organism needs one file', () => {
  const gafLine = (at, qualifier, term) => [
    'SGD',
    `S${at}`,
    `ENZ${at}`,
    qualifier,
    term,
    'PMID:1',
    'IDA',
    '',
    'C',
    `Enzyme ${at}`,
    `YAL${100 + at}C|SHARED11`,
    'protein',
    'taxon:559292',
    '20240101',
    'SGD',
  ];
  // The first ten are in the inner membrane of the mitochondrion, and one more is said not to be.
  const termOf = (at) =>
    at < 10 ? ['mitochondrial inner membrane', 'GO:0005743'] : ['nucleus', 'GO:0005634'];
  const FILES = {
    'sgd.gaf': `!gaf-version: 2.2\n!date-generated: 2024-01-17T10:00\n${tsv([gafLine(11, 'NOT|located_in', 'GO:0005743'), ...numbered(80, (at) => gafLine(at, 'located_in', termOf(at)[1]))])}`,
    'ids.tsv': tsv([
      ['Entry', 'Protein names', 'Gene Names', 'Gene Ontology IDs'],
      ...numbered(80, (at) => [
        yeast(at),
        `Enzyme ${at} (EC 1.1.1.1) (Other name)`,
        `ENZ${at} YAL${100 + at}C`,
        `${termOf(at)[1]}; GO:0003674`,
      ]),
    ]),
    'names.tsv': tsv([
      ['Entry', 'Protein names', 'Gene names', 'Gene ontology (cellular component)'],
      ...numbered(80, (at) => [
        yeast(at),
        `Enzyme ${at}`,
        `ENZ${at} YAL${100 + at}C`,
        `${termOf(at)[0]} [${termOf(at)[1]}]`,
      ]),
    ]),
  };

  test.each(Object.keys(FILES))('%s', async (name) => {
    const { library, names: entries } = await readAnnotations(source(FILES[name], name));
    const { results, of } = await named(
      ['Protein'],
      numbered(80, (at) => [`YAL${100 + at}C`]),
      entries,
    );
    expect([results.rows.gene[of('YAL103C')], results.rows.description[of('YAL103C')]]).toEqual([
      'ENZ3',
      'Enzyme 3',
    ]);
    const index = await chooseLibrary(results, [library]);
    const tests = testSets(results, results.comparisons[0], THRESHOLDS, index);
    const list = termList(index, tests, 'over-representation', THRESHOLDS);
    // All its ancestors that the nucleus lacks hold the same ten, and fold into one line.
    expect(list.groups).toMatchObject([{ size: 10, hits: 10, sign: 1 }]);
    expect([list.groups[0], ...list.groups[0].similar].map((term) => term.name)).toEqual(
      expect.arrayContaining(['mitochondrion', 'mitochondrial inner membrane']),
    );
    expect(index.library.date).toBe(name === 'sgd.gaf' ? '2024-01-17' : '');
  });

  test('a cut-off GAF file is refused at its line', () =>
    expect(readAnnotations(source(`${FILES['sgd.gaf']}SGD\tS1\tENZ`, 'sgd.gaf'))).rejects.toThrow(
      /line 84: This line is not a GO annotation/,
    ));

  test("or none, where Proteome Discoverer's table has annotation columns", async () => {
    const random = new Random(2);
    const rows = numbered(80, (at) => [
      yeast(at),
      at < 10 ? 'transport;other metabolic processes' : 'other metabolic processes',
      at % 2 ? 'Glycolysis; Metabolism' : '',
      ...RUNS.map((run) =>
        Math.round(2 ** (20 + (at < 10 && run[0] === 'B' ? 2 : 0) + random.normal(0, 0.2))),
      ),
    ]);
    const table = tsv([
      [
        'Accession',
        'Biological Process',
        'Reactome Pathways',
        ...RUNS.map((_, at) => `Abundance: F${at + 1}: Sample`),
      ],
      ...rows,
    ]);
    const results = await withNames(
      (
        await fromFiles(
          table,
          tsv([['raw_file', 'condition', 'biorep'], ...RUNS.map((run, at) => [`F${at + 1}`, ...run])]),
        )
      ).results,
    );
    const index = await chooseLibrary(results, []);
    expect(Object.fromEntries(index.sets.map(({ id, rows: own }) => [id, own.length]))).toEqual({
      'process:transport': 10,
      'process:other metabolic processes': 80,
      'Reactome:Glycolysis': 40,
      'Reactome:Metabolism': 40,
    });
  });
});

test('a gene with several protein groups counts once', async () => {
  const { results } = await named(
    ['Protein', 'Gene'],
    numbered(60, (at) => [`X${at}`, at < 10 ? `G${at % 4}` : `G${at}`]),
  );
  const { library } = await readAnnotations(source('set\t\tG0\tG1\tG2\tG3\tG20\n', 'sets.gmt'));
  const { tested, byMethod } = testSets(
    results,
    results.comparisons[0],
    THRESHOLDS,
    await chooseLibrary(results, [library], 'sets.gmt'),
  );
  const [{ rows, hits }] = byMethod['over-representation'];
  expect([tested, rows.length, hits.length]).toEqual([54, 5, 4]);
});

describe('titles and ids of other databases', () => {
  test.each([
    ['actin beta [Gallus gallus]', '', 'actin beta', 'Gallus gallus'],
    ['[gene=thrL] [protein=leader peptide] [protein_id=NP_414542.1]', 'thrL', 'leader peptide', ''],
    [
      'TFC3 SGDID:S000000001, Chr I from 1-2, Verified ORF, "Subunit of TFIIIC; binds DNA"',
      'TFC3',
      'Subunit of TFIIIC',
      '',
    ],
    [
      '| Symbols: ANAC001, NAC001 | NAC domain protein 1 | chr1:3760-5630',
      'ANAC001',
      'NAC domain protein 1',
      '',
    ],
    ['Aquaporin (His tag)OS=Zea mays GN=PIP2;1 PE=1', 'PIP2-1', 'Aquaporin (His tag)', 'Zea mays'],
  ])('%s', (title, gene, description, organism) => {
    expect(namesInTitle(title)).toEqual({ gene, description, organism });
  });

  test.each([
    ['tRNA (adenine(58)-N(1))-methyltransferase', ' (EC 2.1.1.220) (tRNA(m1A58) MTase)'],
    ['Superoxide dismutase [Cu-Zn]', ' (EC 1.15.1.1)'],
    ['Protein URA2', ' [Includes: Aspartate carbamoyltransferase (EC 2.1.3.2)]'],
    ['Histone H1(0)', ''],
  ])("UniProt's name %s keeps its own brackets", (name, rest) => {
    expect(recommendedName(name + rest)).toBe(name);
  });

  test('what ids share names none of them, and an isoform does not name its protein', async () => {
    const titles = [
      'jgi|Trire2|11 first',
      'jgi|Trire2|12 second',
      'sp|C8Z001-2|A_YEAST Isoform 2',
      'sp|C8Z001|A_YEAST Whole',
    ];
    const { names: entries } = await readAnnotations(
      source(titles.map((title) => `>${title}\nMK\n`).join('')),
    );
    const ids = ['jgi|Trire2|12', 'jgi|Trire2|13', 'C8Z001'];
    const { results, of } = await named(
      ['Protein'],
      [...ids, ...numbered(30, (at) => yeast(at + 5))].map((id) => [id]),
      entries,
    );
    expect(ids.map((id) => results.rows.description[of(id)])).toEqual(['second', '', 'Whole']);
  });

  test('an accession of two human genes is not given to the wrong one', async () => {
    const ids = ['sp|Q86W56|PARG_HUMAN', 'O14950'];
    const { results, of } = await named(
      ['Protein'],
      [...ids, ...numbered(30, yeast)].map((id) => [id]),
    );
    expect(ids.map((id) => results.rows.gene[of(id)])).toEqual(['PARG', 'MYL12A/MYL12B']);
  });
});
