// Derives the table of human gene identifiers from Bioconductor's org.Hs.eg.db (Debian: r-bioc-org.hs.eg.db).

import { readFile, writeFile } from 'node:fs/promises';
import initSqlJs from 'sql.js';

const [source = '/usr/lib/R/site-library/org.Hs.eg.db/extdata/org.Hs.eg.sqlite'] = process.argv.slice(2);
const database = new (await initSqlJs()).Database(await readFile(source));
const rows = (query: string): string[][] => database.exec(query)[0].values.map((cells) => cells.map(String));

const [[date]] = rows("SELECT value FROM metadata WHERE name = 'EGSOURCEDATE'");
const genes = rows(`
  SELECT gene_id, symbol, group_concat(uniprot_id, ' ')
  FROM genes JOIN gene_info USING (_id) JOIN (SELECT DISTINCT _id, uniprot_id FROM uniprot ORDER BY uniprot_id) USING (_id)
  GROUP BY _id ORDER BY CAST(gene_id AS INTEGER)`);
await writeFile(
  'src/core/enrichment/human-genes.tsv',
  [
    `# Entrez id, symbol and UniProt accessions. From org.Hs.eg.db (Artistic-2.0), with NCBI Gene of ${date}.`,
    ...genes.map((cells) => cells.join('\t')),
    '',
  ].join('\n'),
);
