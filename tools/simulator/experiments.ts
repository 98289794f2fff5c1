// The designs whose accuracy is measured, and which analysis.R must repeat.

import type { Assignment } from '../../src/core/model/samples.ts';
import { plainTsv } from '../../src/core/output/files/tsv.ts';
import { fromOne, isobaricDesign, labelFreeDesign, metabolicDesign, mixedDesign } from './designs.ts';
import type { Study } from './measure.ts';

export type SimulatedDesign = Pick<Study, 'type' | 'labels' | 'assignments'>;

const tags = (count: number): string[] => fromOne(count).map(String);
const labelFree = (assignments: Assignment[]): SimulatedDesign => ({ type: 'LF', labels: [], assignments });

function tmt(...mixtures: string[]): SimulatedDesign {
  const labels = tags(mixtures[0].split(' ').length);
  return { type: 'IL', labels, assignments: mixedDesign(labels, mixtures) };
}

export const EXPERIMENTS: Record<string, SimulatedDesign> = {
  'Label-free 3+3': labelFree(labelFreeDesign(['A', 'B'], 3)),
  'Label-free 4+4, 2 injections': labelFree(labelFreeDesign(['A', 'B'], 4, { techreps: 2, fractions: 2 })),
  'SILAC, 4 mixtures, swaps': {
    type: 'L',
    labels: ['L', 'H'],
    assignments: metabolicDesign(['L', 'H'], ['A', 'B'], 4, [3, 4], { techreps: 2 }),
  },
  'SILAC 3-plex, 3 mixtures': {
    type: 'L',
    labels: ['L', 'M', 'H'],
    assignments: metabolicDesign(['L', 'M', 'H'], ['A', 'B', 'C'], 3, []),
  },
  'TMT 3+3': {
    type: 'IL',
    labels: tags(6),
    assignments: isobaricDesign(tags(6), [...'AAABBB'], 1, { fractions: 3 }),
  },
  'TMT, 3 unbalanced mixtures': {
    type: 'IL',
    labels: tags(6),
    assignments: isobaricDesign(tags(6), [...'AAAABB'], 3, { techreps: 2 }).filter(
      ({ rawFile, label }) => !rawFile.includes('mix3') || Number(label) > 3,
    ),
  },
  'TMT, bridged, 4 mixtures': tmt('R A A A A A', 'R A A A A A', 'R B B B B B', 'R B B B B B'),
  'TMT, bridged, 2 mixtures': tmt('R A A A A A', 'R B B B B B'),
  'Super-SILAC, 4+4': {
    type: 'L',
    labels: ['L', 'H'],
    assignments: mixedDesign(
      ['L', 'H'],
      [...'AAAABBBB'].map((condition) => `${condition} R`),
    ),
  },
  'TMT, reference in every mixture': tmt('R A A B B R', 'R A B A B R', 'R B B A A R'),
  'Label-free, 5 pairs': labelFree(
    labelFreeDesign(['A', 'B'], 5).map((cell) => ({ ...cell, subject: `subject ${cell.biorep}` })),
  ),
  'TMT, 6 pairs and a reference': tmt('R A:1 B:3 A:2 B:1 A:3 B:2', 'R A:4 B:6 A:5 B:4 A:6 B:5'),
  'TMT, 10 pairs, bridged': tmt(
    'R A:1 A:2 A:3 A:4 A:5',
    'R B:5 B:4 B:3 B:2 B:1',
    'R A:6 A:7 A:8 A:9 A:10',
    'R B:6 B:7 B:8 B:9 B:10',
  ),
};

/** The design sheet that a user would write for it. */
export function sheetOf({ assignments }: Pick<SimulatedDesign, 'assignments'>): string {
  const rows = assignments.map(({ rawFile, label, condition, biorep, techrep, fraction, subject, role }) => [
    ...[rawFile, label, condition, biorep, techrep, fraction],
    ...[subject ?? '', role ?? 'sample'],
  ]);
  return plainTsv([
    ['raw_file', 'label', 'condition', 'biorep', 'techrep', 'fraction', 'subject', 'role'],
    ...rows,
  ]);
}
