// Reads tables of kinases and their substrates: PhosphoSitePlus, SIGNOR, OmniPath, PTMsigDB, and plain ones.

import { LIMITS, checkLimit } from '../../../common/limits.ts';
import { fail } from '../../../common/problems.ts';
import { positionOf, windowOf } from '../../input/sites/cells.ts';
import { residueLetter } from '../../input/sites/site-names.ts';
import { findHeader } from '../../input/table/dialect.ts';
import { containerOf } from '../../input/table/encoding.ts';
import type { Header } from '../../input/table/header.ts';
import { firstLines, lineBatches } from '../../input/table/lines.ts';
import { readSmallTable } from '../../input/table/small-table.ts';
import type { ByteSource } from '../../input/table/source.ts';
import type { Substrate } from '../../model/sites.ts';

/** The cell under the first of these headings that the table has. */
type CellOf = (...headings: string[]) => string;

interface TableKind {
  /** A table is of this kind if it has one heading of each list. */
  readonly needs: readonly (readonly string[])[];
  /** `undefined` for a row about something else than a kinase's phosphorylation. */
  readonly read: (cell: CellOf) => Substrate | undefined;
}

const [KINASE, ACCESSION] = [
  ['kinase', 'kinase_name'],
  ['substrate_id', 'substrate_accession'],
];

const TABLE_KINDS: readonly TableKind[] = [
  {
    // PhosphoSitePlus. KSEAapp's copy adds NetworKIN's predictions, which are not known substrates.
    needs: [['GENE', 'KINASE'], ['SUB_ACC_ID'], ['SUB_MOD_RSD']],
    read: (cell) =>
      /networkin/i.test(cell('Source'))
        ? undefined
        : [
            cell('GENE') || cell('KINASE'),
            cell('SUB_ACC_ID'),
            /^(human|)$/i.test(cell('SUB_ORGANISM')) ? cell('SUB_GENE') : '',
            cell('SUB_MOD_RSD'),
            cell('SITE_+/-7_AA'),
          ],
  },
  {
    // OmniPath.
    needs: [['enzyme'], ['substrate'], ['residue_type'], ['residue_offset']],
    read: (cell) =>
      /^(phosphorylation|)$/i.test(cell('modification'))
        ? [
            cell('enzyme_genesymbol') || cell('enzyme'),
            cell('substrate'),
            cell('substrate_genesymbol'),
            `${cell('residue_type')}${positionOf(cell('residue_offset'))}`,
            '',
          ]
        : undefined,
  },
  {
    // SIGNOR, in which A acts on B.
    needs: [['ENTITYA'], ['IDB'], ['MECHANISM'], ['RESIDUE']],
    read: (cell) =>
      /^phosphorylation$/i.test(cell('MECHANISM')) && !/^(no|f|false)$/i.test(cell('DIRECT'))
        ? [cell('ENTITYA'), cell('IDB'), cell('ENTITYB'), cell('RESIDUE'), cell('SEQUENCE')]
        : undefined,
  },
  {
    needs: [KINASE, ACCESSION, ['position', 'site']],
    read: (cell) => [
      cell(...KINASE),
      cell(...ACCESSION),
      cell('substrate', 'substrate_gene'),
      cell('position') ? `${cell('residue')}${positionOf(cell('position'))}` : cell('site'),
      cell('window'),
    ],
  },
];

const kindOf = (header: Header): TableKind | undefined =>
  TABLE_KINDS.find(({ needs }) => needs.every((headings) => header.has(headings)));

export const isSubstrateHeader = (header: Header): boolean => kindOf(header) !== undefined;

/** A member of a PTMsigDB set ends in its modification and its direction, as in `P04626;Y1248-p;u`. */
export const isSignatureLine = (line: string): boolean =>
  /\t"?[^\t]+-(p|ac|ub|sm|ga|gl|m\d?);[ud]\b/.test(line);

/** In capitals, with one letter for the residue. A row may list several sites, whose windows are then in the same order. */
function tidied([kinase, accession, gene, sites, windows]: Substrate): Substrate[] {
  return sites.split(';').flatMap((site, at): Substrate[] => {
    const [, name = '', position = ''] = /^\s*p?(Ser|Thr|Tyr|[STYH])-?(\d+)\s*$/.exec(site) ?? [];
    const residue = residueLetter(name);
    const window = windowOf(windows.split(';')[at] ?? '', residue) ?? '';
    if (kinase === '' || (position === '' && window === '')) return [];
    return [[kinase.toUpperCase(), accession.toUpperCase(), gene.toUpperCase(), residue + position, window]];
  });
}

const unquoted = (line: string): string[] =>
  line.split('\t').map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));

async function linesOf(source: ByteSource): Promise<string[]> {
  const batches = [];
  let length = 0;
  for await (const lines of lineBatches(source)) {
    batches.push(lines);
    checkLimit(
      (length += lines.length),
      LIMITS.precursors,
      'lines',
      'Check that this is a table of kinases and their substrates.',
    );
  }
  return batches.flat();
}

/** The sets `KINASE-PSP_Akt1/AKT1` and `KINASE-iKiP_AKT1` become AKT1 and AKT1 (IKIP). The other sets are no kinases'. */
function readSignatures(lines: readonly string[]): Substrate[] {
  return lines.map(unquoted).flatMap(([set, , ...members]) => {
    const [, origin, name] = /^KINASE-([^_]+)_(?:.*\/)?(.+)$/.exec(set) ?? [];
    if (!name) return [];
    const kinase = origin === 'PSP' ? name : `${name} (${origin})`;
    return members.flatMap((member): Substrate[] => {
      const [, first, site] = /^([^;]+)(?:;([STY]\d+))?-p;u/.exec(member) ?? [];
      return !first ? [] : [site ? [kinase, first, '', site, ''] : [kinase, '', '', '', first]];
    });
  });
}

async function readRows(source: ByteSource): Promise<Substrate[]> {
  const start = (await containerOf(source)) === 'zip' ? [] : await firstLines(source, 20);
  if (start.some(isSignatureLine)) return readSignatures(await linesOf(source));
  const found = start.length > 0 ? findHeader(start, isSubstrateHeader) : undefined;
  // SIGNOR quotes sentences from papers, with quotation marks that are never closed, so tabs alone divide its cells.
  const { header, rows } =
    found?.delimiter === '\t'
      ? { header: found.header, rows: (await linesOf(source)).map((line) => ({ cells: unquoted(line) })) }
      : await readSmallTable(source, isSubstrateHeader);
  const columns = new Map<string, number>();
  const columnOf = (headings: string[]): number =>
    columns.get(headings[0]) ?? columns.set(headings[0], header.find(headings)).get(headings[0]) ?? -1;
  const kind = kindOf(header);
  return rows.flatMap(({ cells }) => {
    const row = kind?.read((...headings) => (cells[columnOf(headings)] ?? '').replace(/^NA$/, ''));
    return row ? [row] : [];
  });
}

export async function readSubstrates(source: ByteSource): Promise<Substrate[]> {
  const substrates = (await readRows(source)).flatMap(tidied);
  if (substrates.length === 0)
    fail({
      message: 'The file names no kinase with a site that it phosphorylates.',
      remedy:
        "Use PhosphoSitePlus's Kinase_Substrate_Dataset, SIGNOR's table, OmniPath's “enzsub” table, or PTMsigDB's “uniprot” or “flanking” GMT file.",
    });
  // A substring would keep its whole line in memory.
  return structuredClone(substrates);
}
