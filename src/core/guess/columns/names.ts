// What a column's name says of it: a quantity, a stage of processing, a statistic or a property of the protein.

import { isRawFileName, rawFileStem } from '../../input/raw-file-names.ts';

/** A name's words in lower case, set apart by single spaces: `LFQIntensity_WT1` gives `lfq intensity wt1`. */
export const wordsOf = (name: string): string =>
  (isRawFileName(name) ? rawFileStem(name) : name)
    .replace(/\.(raw|d|mzml|wiff)\b/gi, '')
    .replace(/(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z][a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** Words that name a quantity in each of its columns, the best quantity first. A space stands for any separator. */
export const QUANTITY_WORDS = [
  '(?:Max ?)?LFQ ?intensity',
  'Reporter intensity corrected',
  'Reporter intensity(?! count)',
  'Normali[sz]ed (?:abundance|intensity|area)',
  '(?:Max ?)?LFQ',
  '(?:Raw )?Abundances?',
  '(?:Raw ?)?Intensity',
  '(?:PG )?Quantity',
  'Area',
  'Tot ?Int',
  'iBAQ',
];

/** What was done to a block of samples, from the block that is best to read to the worst. */
const STAGES = {
  normalised: /\b(normali[sz]ed|norm|normed|corrected|adjusted|irs|tmm|vsn|combat)\b/g,
  logarithm: /\b(log ?(2|10)?|ln)\b/g,
  total: /\btotal\b/g,
  raw: /\b(raw|unnormali[sz]ed|original)\b/g,
  partial: /\b(unique|unshared|exclusive|razor|top ?3)\b/g,
  scaled: /\b(scaled|cent(e?red|ering)|z ?scored?|relative)\b/g,
  imputed: /\b(imputed|imp)\b/g,
};
export type Stage = keyof typeof STAGES;
export const STAGE_ORDER = Object.keys(STAGES) as Stage[];

/** The stages that some words name, and the words that remain. */
export function takeStages(words: string): { stages: Stage[]; rest: string } {
  const stages = STAGE_ORDER.filter((stage) => words.search(STAGES[stage]) >= 0);
  const rest = stages.reduce((text, stage) => text.replace(STAGES[stage], ''), words);
  return { stages, rest: rest.replace(/ +/g, ' ').trim() };
}

const TEST_RESULT =
  /\b([pq] ?val(ue)?s?|p ?adj|adj ?p|f value|pr f|fdr|anova|statistic|significan(t|ce)|probability|10 ?lg ?p|t ?test|(bh|by|holm) adj(usted)?|benjamini|bonferroni|wilcoxon|kruskal|pearson|spearman|e ?value)\b/;
const CHANGE = /\b(ratio|fold|(log ?2? ?)?fold ?change|log ?2? ?fc|l2?fc|fc|difference)\b|. (vs|over) \p{L}/u;
const SUMMARY =
  /\b((mean|average|avg|median)s?\d*|ave|ave ?expr|st ?dev|std|variance|scatter|dispersion|iqr|error|slope|intercept|fit|missing|m z)\b/;
const COUNT = /\b(counts?|number|num|obs|observed|peptides|psms?|spectra|spc|sequences|isoforms)\b/;
const PROPERTY =
  /\b((bit)?score|mass|weight|kda|length|coverage|cov|pct|percent|confidence|quality|index|position|retention|ppm|charge|proteotypic|rank|entry|reverse|decoy|contaminant|entrez|taxonomy|accessions?)\b/;
/** Abbreviations of the same kinds. Most count only without a final number, because `SD1` may well be a sample. */
const ABBREVIATION =
  /^(no|nr|mz|aas?|row|unique|razor|em pai|em ?pai)$|(\b(mw|pi|rt|sd|se|sem|cv|pep|ids?|adj|sum|total|start|end)|^(min|max))\b(?!.*\d$)/;

export type ColumnTopic = 'test' | 'change' | 'summary' | 'count' | 'property';

/** What a column holds, if its name shows that it is no sample's quantity. */
export function topicOf(words: string): ColumnTopic | undefined {
  if (TEST_RESULT.test(words)) return 'test';
  if (SUMMARY.test(words) || /\b(variability|iso count)\b|\bratio\b.*\bcount\b/.test(words)) return 'summary';
  // `FC1` may be a sample.
  if (CHANGE.test(words) && !/^fc \d+$/.test(words)) return 'change';
  if (COUNT.test(words)) return 'count';
  if (PROPERTY.test(words)) return 'property';
  return ABBREVIATION.test(words) ? 'summary' : undefined;
}

export const describesRows = (name: string): boolean => topicOf(wordsOf(name)) !== undefined;

/** A name's pattern of letters and digits: `ctrl_12` and `ko_3` have the same. */
export const patternOf = (name: string): string => name.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');

/** The same for replicates of one condition: the name without its numbers. */
export const stemOf = (words: string): string => words.replace(/[\d ]+/g, '');
