// Writes an Excel workbook (ECMA-376) row by row. The libraries hold a whole workbook in memory, and compress it in
// workers that the page's security policy forbids.

import { zip } from '../../input/table/archive.ts';
import { sheetNames } from '../../input/table/sheet-names.ts';
import { type OutputFile, textFile } from './output-file.ts';
import type { Cell } from './tsv.ts';

export interface Worksheet {
  readonly name: string;
  /** In characters, for the first columns. */
  readonly widths: readonly number[];
  /** The first is the heading. Text stays text, whatever it looks like, and NaN is an empty cell. */
  readonly rows: () => Iterable<readonly Cell[]>;
  /** Its text wraps, and it has no filter. */
  readonly isProse?: boolean;
}

const MOST_ROWS = 2 ** 20;
const LONGEST_TEXT = 2 ** 15 - 1;
const ROWS_PER_PIECE = 200;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** The places in `cellXfs`. Number format 49 is "Text", under which an edited `SEPT7` does not become a date either. */
const Style = { text: 1, heading: 2, prose: 3 } as const;
const STYLES = `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="4"><xf/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyNumberFormat="1" applyFont="1"/><xf applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Excel reads `_x000D_` as a character, unless its first underscore is itself written so. */
const escaped = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const columnName = (column: number): string =>
  (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** Calls `onFilter` with the last column and row of the sheet's filter, once they are known. */
function* sheetXml(
  { widths, rows, isProse }: Worksheet,
  onFilter: (column: string, row: number) => void,
): Generator<string> {
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  const frozen = isProse
    ? ''
    : '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>';
  let piece = `${START}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews><sheetFormatPr defaultColWidth="13" defaultRowHeight="15"/><cols>${columns.join('')}</cols><sheetData>`;
  const names: string[] = [];
  let number = 0;
  for (const cells of rows()) {
    if (number === MOST_ROWS) break;
    const style = ++number === 1 ? Style.heading : isProse ? Style.prose : Style.text;
    piece += `<row r="${number}">`;
    cells.forEach((cell, column) => {
      const place = `${(names[column] ??= columnName(column))}${number}`;
      if (typeof cell === 'number')
        piece += Number.isFinite(cell) ? `<c r="${place}"><v>${cell}</v></c>` : '';
      else if (cell !== '')
        piece += `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell.slice(0, LONGEST_TEXT))}</t></is></c>`;
    });
    piece += '</row>';
    if (number % ROWS_PER_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  const lastColumn = columnName(names.length - 1);
  if (!isProse) onFilter(lastColumn, number);
  yield `${piece}</sheetData>${isProse ? '' : `<autoFilter ref="A1:${lastColumn}${number}"/>`}</worksheet>`;
}

function relations(targets: readonly (readonly [kind: string, path: string])[]): string {
  const each = targets.map(
    ([kind, path], at) => `<Relationship Id="r${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `${START}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

export async function writeWorkbook(sheets: readonly Worksheet[]): Promise<Blob> {
  const paths = sheets.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const names = sheetNames(sheets.map(({ name }) => name));
  const listed = names.map(
    (name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at + 1}"/>`,
  );
  const types = [
    ['workbook.xml', 'sheet.main'],
    ['styles.xml', 'styles'],
    ...paths.map((path) => [path, 'worksheet']),
  ].map(
    ([path, kind]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  // LibreOffice drops a filter unless the workbook also has this hidden name for its range.
  const filters: string[] = [];
  const nameFilter = (at: number, column: string, row: number): void => {
    const cells = `'${escaped(names[at].replaceAll("'", "''"))}'!$A$1:$${column}$${row}`;
    filters.push(
      `<definedName name="_xlnm._FilterDatabase" localSheetId="${at}" hidden="1">${cells}</definedName>`,
    );
  };
  function* workbookXml(): Generator<string> {
    const defined = filters.length > 0 ? `<definedNames>${filters.join('')}</definedNames>` : '';
    yield `${START}<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join('')}</sheets>${defined}</workbook>`;
  }
  const files: OutputFile[] = [
    textFile(
      '[Content_Types].xml',
      `${START}<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`,
    ),
    textFile('_rels/.rels', relations([['officeDocument', 'xl/workbook.xml']])),
    textFile(
      'xl/_rels/workbook.xml.rels',
      relations([...paths.map((path) => ['worksheet', path] as const), ['styles', 'styles.xml']]),
    ),
    textFile('xl/styles.xml', START + STYLES),
    ...sheets.map((sheet, at) => ({
      path: `xl/${paths[at]}`,
      content: () => sheetXml(sheet, (column, row) => nameFilter(at, column, row)),
    })),
    // Last, because a filter's range is known only once its sheet is written.
    { path: 'xl/workbook.xml', content: workbookXml },
  ];
  // A fixed date, so that the same results give the same bytes.
  const packed = await zip(files, undefined, { lastModDate: new Date(2000, 0, 1), extendedTimestamp: false });
  return packed.slice(0, packed.size, 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet');
}
