// The methods paragraph's sentences on enrichment.

import { plural } from '../../../common/text.ts';
import { SET_CORRELATION } from '../../stats/set-correlation.ts';
import { HUMAN_GO, OWN_COLUMNS } from './library.ts';
import type { LibraryInfo } from './set-index.ts';

export const BY_SYMBOL =
  'The sets are human, and were matched by gene symbol. That takes genes of one name to do the same, and misses those that have another name or none in humans.';

export const foreignNote = ({ foreignProteins }: Pick<LibraryInfo, 'foreignProteins'>): string =>
  foreignProteins
    ? `The gene sets' tests leave out ${plural(foreignProteins, 'protein')} that seem to be of other organisms than the sets.`
    : '';

export function describeEnrichment(library: LibraryInfo): string {
  const { key, title, date, ontologyDate, isBySymbol } = library;
  const [fewest, most] = library.sizes;
  const source =
    key === HUMAN_GO
      ? `the human Gene Ontology annotations of ${date} (Bioconductor's org.Hs.eg.db)`
      : key === OWN_COLUMNS
        ? 'the annotation columns of the search results'
        : `${title}${date ? ` (${date})` : ''}`;
  return [
    `Gene sets came from ${source}${ontologyDate ? `, propagated to their ancestors in the ontology of ${ontologyDate} (Ashburner et al. 2000)` : ''}.`,
    isBySymbol && 'The human sets were matched by gene symbol.',
    foreignNote(library),
    'Each gene counted once, by its tested protein with the most peptides.',
    `Sets of ${most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`} tested genes were compared with all other tested genes in two ways: by a rank-sum test of the moderated t-statistics that allows for a correlation of ${SET_CORRELATION} within a set (as limma's cameraPR with ranks; Wu and Smyth 2012), and by hypergeometric tests of the proteins called up and of those called down. P-values were adjusted within each comparison and test.`,
  ]
    .filter(Boolean)
    .join(' ');
}
