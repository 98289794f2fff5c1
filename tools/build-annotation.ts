// Derives the built-in annotation from Bioconductor's org.Hs.eg.db and GO.db (Debian: r-bioc-org.hs.eg.db, r-bioc-go.db).
// npm run annotation -- [R's library folder]

import { readFile, writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import initSqlJs from 'sql.js';
import { groupBy } from '../src/common/collections.ts';

const [library = '/usr/lib/R/site-library'] = process.argv.slice(2);
const { Database } = await initSqlJs();

async function open(path: string): Promise<(query: string) => string[][]> {
  const database = new Database(await readFile(`${library}/${path}`));
  return (query) => database.exec(query)[0].values.map((cells) => cells.map(String));
}

/** From pairs of a key and a value: each key's values, with spaces between them. */
function lists(pairs: readonly string[][]): (key: string) => string {
  const groups = groupBy(pairs, ([key]) => key);
  return (key) => [...new Set(groups.get(key)?.map(([, value]) => value))].sort().join(' ');
}

/** The first line has the date and the credit. */
function write(name: string, date: string, credit: string, rows: readonly string[][]): Promise<void> {
  const text = [[date, credit], ...rows].map((cells) => cells.join('\t')).join('\n');
  return writeFile(`src/core/explore/annotation/data/${name}.tsv.gz`, gzipSync(text, { level: 9 }));
}

const [human, ontology] = [
  await open('org.Hs.eg.db/extdata/org.Hs.eg.sqlite'),
  await open('GO.db/extdata/GO.sqlite'),
];
const fact = (name: string): string => human(`SELECT value FROM metadata WHERE name = '${name}'`)[0][0];
const isoDate = (text: string): string =>
  new Date(`${text.replace(/-(\D+)/, ' $1 ')} UTC`).toISOString().slice(0, 10);
const inAllThree = (query: (part: string) => string): string => ['bp', 'cc', 'mf'].map(query).join(' UNION ');
const number = (column: string): string => `CAST(substr(${column}, 4) AS INTEGER)`;

const genes = human(`
  SELECT _id, gene_id, symbol, gene_name FROM genes JOIN gene_info USING (_id) JOIN genetype USING (_id)
  WHERE gene_type = 'protein-coding' OR _id IN (SELECT _id FROM uniprot) ORDER BY CAST(gene_id AS INTEGER)`);
const accessions = lists(
  human('SELECT _id, uniprot_id FROM uniprot UNION SELECT _id, ensembl_id FROM ensembl'),
);
// A former symbol is of use only if it can mean nothing else.
const aliases = lists(
  human(`SELECT _id, alias_symbol FROM alias WHERE alias_symbol NOT GLOB '*[^A-Za-z0-9-]*' AND length(alias_symbol) > 3
    AND upper(alias_symbol) IN (SELECT upper(alias_symbol) FROM alias GROUP BY 1 HAVING count(DISTINCT _id) = 1)
    AND upper(alias_symbol) NOT IN (SELECT upper(symbol) FROM gene_info)`),
);
await write(
  'human-genes',
  isoDate(fact('EGSOURCEDATE')),
  'From org.Hs.eg.db (Artistic-2.0), with data of NCBI Gene, UniProt and Ensembl',
  genes.map(([key, ...names]) => [...names, accessions(key), aliases(key)]),
);

const terms = lists(
  human(inAllThree((part) => `SELECT _id, ${number('go_id')} FROM go_${part} WHERE evidence != 'ND'`)),
);
await write(
  'human-terms',
  isoDate(fact('GOEGSOURCEDATE')),
  'From org.Hs.eg.db (Artistic-2.0), with annotations of the Gene Ontology Consortium (CC BY 4.0)',
  genes.map(([key, entrez]) => [entrez, terms(key)]),
);

// What regulates a process is no part of it, so only these two relations carry an annotation upwards.
const parents = lists(
  ontology(
    inAllThree(
      (
        part,
      ) => `SELECT link._id, ${number('go_id')} FROM go_${part}_parents link JOIN go_term ON go_term._id = _parent_id
        WHERE relationship_type IN ('isa', 'part of') AND go_id != 'all'`,
    ),
  ),
);
const merged = lists(
  ontology(`SELECT _id, ${number('secondary')} FROM go_synonym WHERE secondary IS NOT NULL`),
);
await write(
  'ontology',
  fact('GOSOURCEDATE'),
  'From GO.db (Artistic-2.0), with the Gene Ontology (CC BY 4.0)',
  ontology(
    `SELECT _id, ${number('go_id')}, ontology, term FROM go_term WHERE go_id != 'all' ORDER BY go_id`,
  ).map(([key, ...cells]) => [...cells, parents(key), merged(key)]),
);
