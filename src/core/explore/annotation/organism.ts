// Tells the organism from the proteins' ids and names.

import { groupBy } from '../../../common/collections.ts';
import { type Names, UNIPROT_ACCESSION, accessionsOf, entryNameOf } from '../../input/identifiers.ts';
import type { Organism } from '../../model/results.ts';
import type { HumanGenes } from './human-genes.ts';

export const HUMAN = 'Homo sapiens';

/** UniProt's code, the scientific name, and the form of other databases' ids. */
type Species = readonly [code: string, name: string, ids?: RegExp];
const MAMMALS: readonly Species[] = [
  ['HUMAN', HUMAN, /^ENS[PGT]\d/],
  ['MOUSE', 'Mus musculus', /^ENSMUS/],
  ['RAT', 'Rattus norvegicus', /^ENSRNO/],
  ['BOVIN', 'Bos taurus', /^ENSBTA/],
  ['PIG', 'Sus scrofa', /^ENSSSC/],
  ['SHEEP', 'Ovis aries'],
  ['CAPHI', 'Capra hircus'],
  ['HORSE', 'Equus caballus'],
  ['CANLF', 'Canis lupus'],
  ['FELCA', 'Felis catus'],
  ['RABIT', 'Oryctolagus cuniculus'],
  ['CAVPO', 'Cavia porcellus'],
  ['CRIGR', 'Cricetulus griseus'],
  ['MESAU', 'Mesocricetus auratus'],
  ['MUSPF', 'Mustela putorius'],
  ['MACMU', 'Macaca mulatta'],
  ['MACFA', 'Macaca fascicularis'],
  ['CHLSB', 'Chlorocebus sabaeus'],
  ['CALJA', 'Callithrix jacchus'],
  ['PANTR', 'Pan troglodytes'],
];
const SPECIES: readonly Species[] = [
  ...MAMMALS,
  ['YEAST', 'Saccharomyces cerevisiae', /^Y[A-P][LR]\d{3}[CW]/],
  ['SCHPO', 'Schizosaccharomyces pombe', /^SP[ABC][CP]\w+\.\d/],
  ['ECOLI', 'Escherichia coli'],
  ['ARATH', 'Arabidopsis thaliana', /^AT[1-5CM]G\d{5}/],
  ['DROME', 'Drosophila melanogaster', /^FB(gn|pp|tr)\d/],
  ['CAEEL', 'Caenorhabditis elegans', /^WBGene\d/],
  ['DANRE', 'Danio rerio', /^ENSDAR/],
  ['CHICK', 'Gallus gallus', /^ENSGAL/],
];

/** The share of the proteins that must speak for an organism, and from which the others make a mixture. */
const MAJORITY = 0.5;
const MIXED = 0.2;
/** Of a mammal's gene symbols more are human ones too; of a yeast's or a plant's, a fifth at most. */
const SHARED_SYMBOLS = 0.6;

/** Empty if nothing says. */
export function organismOfProtein(id: string, stated: string, human: HumanGenes): string {
  const code = entryNameOf(id)?.species;
  return (
    stated ||
    SPECIES.find(([own, , ids]) => own === code || ids?.test(id))?.[1] ||
    (accessionsOf(id).some((accession) => human.byAccession.has(accession)) ? HUMAN : '')
  );
}

export function tellOrganism(
  proteins: readonly (Names & { readonly id: string })[],
  human: HumanGenes,
): Organism {
  const [[name, having] = ['', []]] = [...groupBy(proteins, ({ organism }) => organism)]
    .filter(([own]) => own !== '')
    .sort(([, a], [, b]) => b.length - a.length);
  // A UniProt accession that is not in the human table is mostly another organism's, or else unreviewed.
  const telling = proteins.filter(
    ({ id, organism }) => organism !== '' || accessionsOf(id).some((own) => UNIPROT_ACCESSION.test(own)),
  );
  const symbols = proteins.map(({ id, gene }) => (gene || id).split(';', 1)[0]);
  const shared = symbols.filter(
    (symbol) => human.bySymbol.has(symbol.toUpperCase()) || human.byFormerSymbol.has(symbol.toUpperCase()),
  );
  const isMammalian = shared.length >= SHARED_SYMBOLS * proteins.length && shared.length > 0;
  if (having.length >= MAJORITY * telling.length && having.length >= MIXED * proteins.length && name !== '') {
    const isMammal = MAMMALS.some(([, own]) => own === name);
    return {
      kind: name === HUMAN ? 'human' : isMammal ? 'mammal' : 'other',
      name,
      isMixed: having.length < (1 - MIXED) * telling.length,
    };
  }
  if (!isMammalian) return { kind: 'unknown', name: '', isMixed: false };
  // Human symbols are in capitals, and rodents' are not.
  const isInCapitals =
    shared.filter((symbol) => symbol === symbol.toUpperCase()).length > MAJORITY * shared.length;
  return isInCapitals && telling.length < MAJORITY * proteins.length
    ? { kind: 'human', name: HUMAN, isMixed: false }
    : { kind: 'mammal', name: '', isMixed: false };
}
