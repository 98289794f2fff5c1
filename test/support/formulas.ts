// Runs of the command, and limma with a formula to hold them against.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { QUESTION_STUDIES, simulateStudy } from '../../tools/simulator/question-studies.ts';
import { worstRelativeError } from './agreement.ts';
import { proteosign, scratch } from './command.ts';
import { rscript } from './limma.ts';
import { parseTsv, readTsv } from './real-data.ts';

export function run(data, sheet, ...options) {
  const out = scratch();
  const { status, stderr } = proteosign('run', data, '--design', sheet, '--out', out, ...options);
  return { out, sheet, stderr, rows: status === 0 ? readTsv(join(out, 'results.tsv')) : undefined };
}

/** `coefficient` is a column of `model.matrix(formula)`, times `factor`. `setup` may change the sheet, `s`. */
export function expectFormulaAgrees(
  { out, sheet, rows },
  comparison,
  formula,
  coefficient,
  { setup = '', factor = 1, block } = {},
) {
  writeFileSync(
    join(out, 'check.R'),
    `library(limma)
    s <- read.delim(commandArgs(TRUE)[1])
    s <- s[!duplicated(paste(s$condition, s$biorep)), ]
    ${setup}
    read <- function(file) read.delim(file, row.names = 1, check.names = FALSE)
    own <- function(file) as.matrix(read(file)[paste(s$condition, s$biorep, sep = "_")])
    y <- own("r/proteins.tsv")
    w <- if (file.exists("r/weights.tsv")) own("r/weights.tsv")
    design <- model.matrix(${formula}, s)
    block <- ${block ? `s$${block}` : 'NULL'}
    invisible(capture.output({
      rho <- if (!is.null(block)) duplicateCorrelation(y, design, block = block, weights = w)$consensus.correlation
      fit <- lmFit(y, design, weights = w, block = block, correlation = rho)
    }))
    fit <- eBayes(fit, trend = if (file.exists("r/covariate.tsv")) read("r/covariate.tsv")$covariate else TRUE)
    write.table(data.frame(protein = rownames(y), log2fc = ${factor} * fit$coefficients[, "${coefficient}"], p = fit$p.value[, "${coefficient}"]), sep = "\t", row.names = FALSE)`,
  );
  const limma = new Map(parseTsv(rscript(out, 'check.R', sheet)).map((row) => [row.protein, row]));
  const ours = rows.filter((row) => row.comparison === comparison && row.status === 'tested');
  expect(ours.length).toBeGreaterThan(100);
  const [got, wanted] = [ours, ours.map(({ protein }) => limma.get(protein))];
  const worst = (name) => worstRelativeError(...[got, wanted].map((own) => own.map((row) => row[name])));
  expect(worst('p')).toBeLessThan(block ? 1e-3 : 1e-6);
  // A fold change near zero has no relative precision where the correlation is only nearly the same.
  if (block)
    expect(Math.max(...got.map((row, at) => Math.abs(row.log2fc - wanted[at].log2fc)))).toBeLessThan(1e-3);
  else expect(worst('log2fc')).toBeLessThan(1e-6);
}

export function runStudy(name, ...options) {
  const { table, sheet } = simulateStudy(QUESTION_STUDIES[name], { seed: 3, proteins: 500, changed: 50 });
  const folder = scratch({ 'table.tsv': table, 'design.tsv': sheet });
  return { folder, ...run(join(folder, 'table.tsv'), join(folder, 'design.tsv'), ...options) };
}
