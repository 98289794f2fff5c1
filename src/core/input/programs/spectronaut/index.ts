import type { SearchProgram } from '../../format.ts';
import { SPECTROMINE_COLUMNS } from './columns.ts';
import { pivot } from './pivot.ts';
import { report } from './report.ts';
import { sitePivot, siteReport } from './sites.ts';

export const spectronaut: SearchProgram = {
  name: 'Spectronaut',
  help: 'A Normal (long) report with `R.FileName`, `PG.ProteinGroups`, `EG.PrecursorId`, `EG.Qvalue` and `FG.Quantity`, or a pivot report with `PG.Quantity`. For modification sites, the PTM site report.',
  formats: [siteReport, sitePivot, report, pivot],
  wrongTables: SPECTROMINE_COLUMNS.map((column) => ({
    columns: ['R.FileName', column],
    what: 'a SpectroMine report, which cannot be read here',
    remedy: 'Export a table with a row for each protein and a column for each sample instead.',
  })),
};
