// The proposed design in the command, where a doubt becomes a warning that names the flag to settle it.

import { unique } from '../common/collections.ts';
import { listed, plural, quoted } from '../common/text.ts';
import { attributeNames } from '../core/design/attributes.ts';
import type { Layout } from '../core/design/layout.ts';
import { parseChoice } from '../core/design/setting-values.ts';
import { schemeNotes, suggestDesign } from '../core/guess/design.ts';
import { MEANINGS, placeRuns } from '../core/guess/names/samples.ts';
import { layoutOfScheme } from '../core/guess/scheme-layout.ts';
import { type Scheme, guessScheme } from '../core/guess/scheme.ts';
import type { Sketch } from '../core/guess/sketch.ts';
import type { Dataset } from '../core/input/dataset.ts';
import { SHEET_COLUMNS } from '../core/input/sheets/design-sheet.ts';
import { spreadsheetTsv } from '../core/output/files/tsv.ts';
import { usageError, warn } from './arguments.ts';

const describeParts = ({ parts }: Scheme): string =>
  parts
    .map(
      ({ heading, values }, at) =>
        `(${at + 1}) ${heading ? `${heading}: ` : ''}${listed(unique(values).filter(Boolean).map(quoted), 3)}`,
    )
    .join('; ');

/** With labels, the conditions may be those, and no part of the names. */
function withMeanings(scheme: Scheme, flag: string, isLabelled: boolean): Scheme {
  const meanings = flag.split(',').map((word) => parseChoice(word.trim(), '--name-parts', MEANINGS));
  if (meanings.length !== scheme.parts.length)
    usageError(
      `--name-parts needs ${plural(scheme.parts.length, 'word')}, one for each part: ${describeParts(scheme)}.`,
    );
  if (!isLabelled && !meanings.includes('condition'))
    usageError('--name-parts needs a part that is the condition.');
  return { ...scheme, meanings };
}

/** `undefined`, with a warning, unless the design is beyond doubt or `--name-parts` states it. */
export function proposedLayout(dataset: Dataset, sketch: Sketch, nameParts?: string): Layout | undefined {
  const scheme = guessScheme(dataset);
  if (nameParts !== undefined) {
    const stated = withMeanings(scheme, nameParts, dataset.labels.length > 0);
    const layout = layoutOfScheme(stated, dataset);
    for (const note of schemeNotes(stated, layout, dataset)) console.error(note);
    return layout;
  }
  const suggestion = suggestDesign(dataset, sketch, scheme);
  if (suggestion?.isSure) {
    for (const note of [suggestion.evidence, ...suggestion.notes]) console.error(note);
    return suggestion.layout;
  }
  // The example has blanks to fill in, because the guessed meanings are in doubt, and would be copied.
  const blanks = scheme.parts.map((_, at) => `PART${at + 1}`).join(',');
  const byParts = ` Or say what each part of the names is. The parts are ${describeParts(scheme)}. Give --name-parts ${blanks}, with one of these words for each: ${MEANINGS.join(', ')}.`;
  warn([
    {
      message: suggestion
        ? `No design is proposed, because there is a doubt. ${suggestion.evidence}`
        : 'The names show no clear pattern of conditions and replicates.',
      remedy: `Fill in “condition”. Rows left empty are unused.${scheme.parts.length > 1 ? byParts : ''}`,
    },
  ]);
  return undefined;
}

/** A sheet without conditions that has what is known all the same: repeated injections, roles, and what the file says of its samples. */
export function openSheet(dataset: Dataset): string | undefined {
  if (dataset.labels.length > 0) return undefined;
  const guessed = guessScheme(dataset);
  const meanings = guessed.meanings.map((meaning) =>
    meaning === 'condition' || meaning === 'subject' ? 'replicate' : meaning,
  );
  const isRepeated =
    guessed.doubts.length === 0 &&
    meanings.includes('replicate') &&
    guessed.parts.some(({ added }, at) => added ?? ['injection', 'fraction'].includes(meanings[at])) &&
    placeRuns({ ...guessed, meanings }).some(({ techrep, fraction }) => techrep + fraction > 2);
  const { rows, annotations } = layoutOfScheme(
    { ...guessed, meanings: isRepeated ? meanings : meanings.map(() => 'nothing') },
    dataset,
  );
  const attributes = new Map(
    annotations.flatMap(({ cells, attributes }) => cells.map(([rawFile]) => [rawFile, attributes])),
  );
  const headings = attributeNames(annotations);
  const hasRoles = guessed.roles.size > 0;
  const lines = rows.map(({ name, biorep, techrep, fraction }) => {
    const role = guessed.roles.get(name);
    const numbers = [biorep, techrep, fraction].map((number) => (isRepeated && !role ? (number ?? '') : ''));
    return [
      name,
      '',
      '',
      ...numbers,
      ...(hasRoles ? [role ?? ''] : []),
      ...headings.map((heading) => attributes.get(name)?.[heading] ?? ''),
    ];
  });
  return spreadsheetTsv([[...SHEET_COLUMNS, ...(hasRoles ? ['role'] : []), ...headings], ...lines]);
}
