import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/stats/random.ts';
import { QUESTION_STUDIES, simulateStudy } from '../../tools/simulator/question-studies.ts';
import { worstRelativeError } from '../support/agreement.ts';
import { proteosign, scratch } from '../support/command.ts';
import { hasLimma, rscript } from '../support/limma.ts';
import { TABLES, parseTsv, readTsv, sharedTable } from '../support/real-data.ts';

function run(data, sheet, ...options) {
  const out = scratch();
  const { stderr } = proteosign('run', data, '--design', sheet, '--out', out, ...options);
  const path = join(out, 'enrichment.tsv');
  return { out, stderr, sets: existsSync(path) ? readTsv(path) : undefined };
}

test.skipIf(!hasLimma)("the tests equal limma's cameraPR with ranks, and R's phyper", () => {
  const { table, sheet } = simulateStudy(QUESTION_STUDIES['Uneven batches'], {
    seed: 1,
    proteins: 500,
    changed: 80,
  });
  // Copied rows make ties.
  const copies = table
    .split('\n')
    .slice(1, 30)
    .map((line) => `C${line}\n`);
  const random = new Random(1);
  const gmt = Array.from({ length: 60 }, (_, set) => {
    const members = Array.from({ length: 3 + 3 * set }, (_, at) =>
      at % 3 === 0 && set % 2
        ? `${set % 5 ? '' : 'C'}P${2 * random.integer(40) + ((set >> 1) % 2)}`
        : `P${random.integer(520)}`,
    );
    return `set${set}\t\t${members.join('\t')}\n`;
  });
  const folder = scratch({
    'table.tsv': table + copies.join(''),
    'design.tsv': sheet,
    'sets.gmt': gmt.join(''),
  });
  const { out, sets } = run(
    join(folder, 'table.tsv'),
    join(folder, 'design.tsv'),
    '--gene-sets',
    join(folder, 'sets.gmt'),
  );
  writeFileSync(
    join(out, 'check.R'),
    `r <- subset(read.delim("results.tsv"), status == "tested")
    lines <- strsplit(readLines(commandArgs(TRUE)[1]), "\\t")
    index <- setNames(lapply(lines, function(l) which(r$protein %in% l[-(1:2)])), sapply(lines, "[", 1))
    index <- index[lengths(index) >= 3]
    camera <- limma::cameraPR(r$t, index, use.ranks = TRUE, sort = FALSE)
    up <- sapply(index, function(i) phyper(sum(r$call[i] == "up") - 1, length(i), nrow(r) - length(i), sum(r$call == "up"), lower.tail = FALSE))
    write.table(cbind(set = names(index), camera, up, up_adjusted = p.adjust(up, "BH")), sep = "\\t", row.names = FALSE)`,
  );
  const limma = new Map(
    parseTsv(rscript(out, 'check.R', join(folder, 'sets.gmt'))).map((row) => [row.set, row]),
  );
  const agrees = (rows, ours, theirs) =>
    expect(
      worstRelativeError(
        rows.map((row) => row[ours]),
        rows.map(({ set }) => limma.get(set)[theirs]),
      ),
    ).toBeLessThan(1e-6);
  const ranked = sets.filter(({ method }) => method === 'camera-ranks');
  expect(ranked.map(({ set, direction }) => [set, direction]).sort()).toEqual(
    [...limma.values()].map(({ set, Direction }) => [set, Direction.toLowerCase()]).sort(),
  );
  for (const names of [
    ['p', 'PValue'],
    ['adj_p', 'FDR'],
    ['size', 'NGenes'],
  ])
    agrees(ranked, ...names);
  const counted = sets.filter(
    ({ method, direction }) => method === 'over-representation' && direction === 'up',
  );
  expect(counted.filter((row) => row.adj_p < 0.05).length).toBeGreaterThan(5);
  agrees(counted, 'p', 'up');
  agrees(counted, 'adj_p', 'up_adjusted');
});

describe.skipIf(!TABLES['fragpipe-tmt'])('kidney tumours', () => {
  const [data, sheet] = ['abundance_gene_MD.tsv', 'design.tsv'].map((file) =>
    sharedTable('fragpipe-tmt', file),
  );

  test('have less mitochondrial respiration, by both tests and with no file', () => {
    const respiration = run(data, sheet).sets.filter(({ set }) => set === 'GO:0009060');
    const significant = respiration.filter((row) => row.adj_p < 1e-6);
    expect(significant.map(({ comparison, name, direction }) => [comparison, name, direction])).toEqual(
      Array(2).fill(['Tumour vs Normal', 'aerobic respiration', 'down']),
    );
    expect(run(data, sheet, '--gene-sets', 'none').sets).toBeUndefined();
  });

  test('with shuffled gene names, nothing is significant in at least 9 of 10 seeds', () => {
    const [header, ...rows] = readFileSync(data, 'utf8').trimEnd().split('\n');
    const counts = Array.from({ length: 10 }, (_, seed) => {
      const random = new Random(seed + 1);
      const genes = rows.map((row) => [random.uniform(), row.split('\t', 1)[0]]).sort(([a], [b]) => a - b);
      const folder = scratch({
        'abundance_gene_MD.tsv': [
          header,
          ...rows.map((row, at) => row.replace(/^[^\t]*/, genes[at][1])),
        ].join('\n'),
      });
      const { sets } = run(join(folder, 'abundance_gene_MD.tsv'), sheet, '--preset', 'limma');
      expect(sets.length).toBeGreaterThan(5000);
      return sets.filter((row) => row.adj_p < 0.05).length;
    });
    expect(counts.filter(Boolean).length).toBeLessThan(2);
  });
});

test.skipIf(!TABLES.sage)(
  'in a mixture of species, the unchanged human proteins show next to no shifted set',
  () => {
    const out = scratch();
    const { stderr } = proteosign(
      'run',
      sharedTable('sage', 'lfq.tsv'),
      sharedTable('sage', 'design.tsv'),
      '--out',
      out,
    );
    expect(stderr).toMatch(/leave out [\d,]+ proteins that seem to be of other organisms/);
    const ranked = readTsv(join(out, 'enrichment.tsv')).filter(({ method }) => method === 'camera-ranks');
    expect(ranked.length).toBeGreaterThan(100);
    expect(ranked.filter(({ adj_p }) => adj_p < 0.05).length).toBeLessThan(3);
  },
);
