// What the files hold and the user chose not to analyse.

import { groupBy } from '../../../../common/collections.ts';
import { listed } from '../../../../common/text.ts';
import type { LeftOut } from '../../../model/results.ts';
import type { Design } from '../../../model/samples.ts';

const MOST_NAMED = 12;

export function findLeftOut(
  { assignments, conditions }: Design,
  excluded: readonly string[],
  rawFiles: readonly string[],
  labels: readonly string[],
): LeftOut {
  const used = new Set(assignments.map(({ rawFile }) => rawFile));
  const mixtures = [...groupBy(assignments, ({ mixture }) => mixture ?? '')];
  const channels = labels.flatMap((label) => {
    const lacking = mixtures.flatMap(([name, cells]) =>
      cells.some((cell) => cell.label === label) ? [] : name,
    );
    return lacking.length === 0 ? [] : { label, mixtures: lacking.length < mixtures.length ? lacking : [] };
  });
  return {
    rawFiles: rawFiles.filter((name) => !used.has(name)),
    channels,
    conditions: conditions.filter((name) => excluded.includes(name)),
  };
}

/** `unit` is what the file calls a raw file. */
export function describeLeftOut({ rawFiles, channels, conditions }: LeftOut, unit: string): string[] {
  const kinds: [string, readonly string[]][] = [
    [unit, rawFiles],
    [
      'channel',
      channels.map(({ label, mixtures }) =>
        mixtures.length > 0 ? `${label} (mixture ${listed(mixtures)})` : label,
      ),
    ],
    ['condition', conditions],
  ];
  return kinds
    .filter(([, names]) => names.length > 0)
    .map(([kind, names]) =>
      names.length > 1
        ? `The ${kind}s ${listed(names, MOST_NAMED)} were left out.`
        : `The ${kind} ${names[0]} was left out.`,
    );
}
