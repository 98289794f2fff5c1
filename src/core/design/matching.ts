// Finds the data's raw files and labels under the names that sheets give them.

import { groupBy } from '../../common/collections.ts';
import { rawFileStem } from '../input/raw-file-names.ts';
import { columnKey } from '../input/table/header.ts';

export { rawFileStem };

/** Matches exactly or, failing that, by stem, if only one raw file has it. */
export function rawFileMatcher(names: readonly string[]): (name: string) => string | undefined {
  const exact = new Set(names);
  const keyOf = (name: string): string => rawFileStem(name).toLowerCase();
  const byStem = groupBy(names, keyOf);
  return (name) => {
    if (exact.has(name)) return name;
    const found = byStem.get(keyOf(name));
    return found?.length === 1 ? found[0] : undefined;
  };
}

const TMT_PRO =
  '126 127n 127c 128n 128c 129n 129c 130n 130c 131n 131c 132n 132c 133n 133c 134n 134c 135n'.split(' ');

/** The tags of each kit, in the order in which MaxQuant numbers its reporters. */
const KITS: readonly (readonly string[])[] = [
  ['126', '127'],
  ['126', '127', '128', '129', '130', '131'],
  ...[10, 11, 16, 18].map((size) => TMT_PRO.slice(0, size)),
  ['114', '115', '116', '117'],
  ['113', '114', '115', '116', '117', '118', '119', '121'],
];

function labelKey(label: string): string {
  // A spreadsheet may have turned the label 126 into 126.0.
  const key = columnKey(label.replace(/^(\d+)[.,]0+$/, '$1').replace(/^.*NT=([^;]*).*$/, '$1'));
  const metabolic = /^(?:silac|dimethyl)?(?:(l|m|h)$|(l)ight|(m)edium|(h)eavy)/.exec(key);
  if (metabolic) return metabolic.slice(1).join('');
  return key
    .replace(/^(?:tmt|itraq)(?:pro)?\d{1,2}(?=1[1-3]\d[nc]?$)/, '')
    .replace(/^(tmtpro|tmt|itraq|channel|abundance|reporterintensity(corrected)?|x)(\d+plex)?(lys|nter)?/, '')
    .replace(/^126c$/, '126');
}

const kitsFor = (labels: readonly string[]): (readonly string[])[] =>
  labels.every((label) => /^\d\d?$/.test(labelKey(label)))
    ? KITS.filter((kit) => kit.length === labels.length)
    : [];

/** The tags that MaxQuant's numbered reporters most likely are, if their count is that of a kit. */
export function likelyTags(labels: readonly string[]): string[] | undefined {
  return kitsFor(labels)[0]?.map((tag) => tag.toUpperCase());
}

/** `TMT127N` finds `127N`, or the second reporter of a MaxQuant 10-plex; `SILAC heavy` finds `H` or `Heavy`. */
export function labelMatcher(labels: readonly string[]): (label: string) => string | undefined {
  const keys = labels.map(labelKey);
  const kits = kitsFor(labels);
  return (label) => {
    const key = labelKey(label);
    // The last tag of a kit is written with and without its N.
    const spellings = /^13[14]n?$/.test(key) ? [key, key.slice(0, 3), `${key.slice(0, 3)}n`] : [key];
    for (const known of [keys, ...kits]) {
      const spelling = spellings.find((text) => known.includes(text));
      if (spelling) return labels[known.indexOf(spelling)];
    }
    return undefined;
  };
}
