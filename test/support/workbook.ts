import { zip } from '../../src/core/input/table/archive.ts';
import { textFile } from '../../src/core/output/files/output-file.ts';

const NAMES = 'http://schemas.openxmlformats.org/';
const MAIN = `xmlns="${NAMES}spreadsheetml/2006/main"`;

const letters = (column) =>
  (column > 25 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** The bytes of a minimal .xlsx file with these sheets. Numbers are stored as numbers. */
export async function workbook(...sheets) {
  const cell = (value, place) =>
    typeof value === 'number'
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, letters(column) + (at + 1))).join('')}</row>`;
  const each = (write) => sheets.map((_, at) => write(at + 1)).join('');
  const archive = await zip([
    textFile(
      'xl/workbook.xml',
      `<workbook ${MAIN} xmlns:r="${NAMES}officeDocument/2006/relationships"><sheets>${each((n) => `<sheet name="S${n}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    ),
    textFile(
      'xl/_rels/workbook.xml.rels',
      `<Relationships xmlns="${NAMES}package/2006/relationships">${each((n) => `<Relationship Id="r${n}" Type="${NAMES}officeDocument/2006/relationships/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ),
    ...sheets.map((rows, at) =>
      textFile(
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet ${MAIN}><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`,
      ),
    ),
  ]);
  return new Uint8Array(await archive.arrayBuffer());
}
