// Summarises the QC pools and blanks beside the samples. The analysis never sees them, so this is done apart from it.

import { Numbering, compoundKey } from '../../common/collections.ts';
import type { Matrix } from '../model/columns.ts';
import { type Design, type SampleCell, assayKey } from '../model/samples.ts';
import type { Settings } from '../model/settings.ts';
import type { Grouping } from './steps/group/index.ts';
import { planSampling } from './steps/group/sampling.ts';
import type { Data } from './steps/read/index.ts';
import { summariseStep } from './steps/summarise/index.ts';

export interface AllRuns {
  /** Rows × assays, before normalisation. */
  readonly matrix: Matrix;
  readonly plexes: readonly (readonly number[])[];
  /** One cell of each assay. */
  readonly cells: readonly SampleCell[];
}

export async function summariseAllRuns(
  data: Data,
  grouping: Grouping,
  { qualityCells }: Design,
  settings: Settings,
): Promise<AllRuns | undefined> {
  if (!qualityCells) return undefined;
  // Pools need no replicate numbers, so each raw file is a measurement of its own unless it is a further fraction.
  const [numbers, counts] = [new Numbering<string>(), new Map<string, number>()];
  const measured = qualityCells.map((cell) => {
    const key = compoundKey(assayKey({ ...cell, role: undefined }), cell.mixture ?? null, cell.label);
    const place = compoundKey(key, cell.fraction);
    counts.set(place, (counts.get(place) ?? 0) + 1);
    return { ...cell, role: undefined, biorep: numbers.of(compoundKey(key, counts.get(place) ?? 0)) + 1 };
  });
  const { design, plexMap } = grouping;
  const [all, given] = [measured, qualityCells].map((cells) => [...design.assignments, ...cells]);
  const { rawFiles } = data.measurements;
  const sampling = planSampling({ ...design, assignments: all }, rawFiles, plexMap.channels);
  const request = { plexMap: sampling.plexMap, filterCells: null, replicateOf: null };
  const { matrix } = await summariseStep().run({ data, cells: request, onShare: () => undefined }, settings);
  const { plexes, plexOf, columnOf, channels } = sampling.plexMap;
  const files = new Map(rawFiles.map((name, at) => [name, at]));
  const cells: SampleCell[] = [];
  for (const cell of given) {
    const file = files.get(cell.rawFile) ?? 0;
    const place = file * (channels.labels.length || 1) + Math.max(0, channels.labels.indexOf(cell.label));
    cells[plexes[plexOf[file]][columnOf[place]]] ??= cell;
  }
  return { matrix, plexes, cells };
}
