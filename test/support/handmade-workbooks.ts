import { zip } from '../../src/core/input/table/archive.ts';
import { textFile } from '../../src/core/output/files/output-file.ts';
import { source } from './tables.ts';

const STRICT = 'http://purl.oclc.org/ooxml/officeDocument/relationships';

/** A strict workbook from the XML of its rows. With `prefix`, every element has a namespace prefix. */
export async function fromXml(
  sheets,
  { texts = '', styles = '', properties = '', hidden = [], prefix = '' } = {},
) {
  const part = (path, xml) => textFile(path, xml.replace(/<(\/?)(?=\w)/g, `<$1${prefix}`));
  const each = (write) => sheets.map((_, at) => write(at)).join('');
  const relation = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${STRICT}/${kind}" Target="${target}"/>`;
  const archive = await zip([
    part('_rels/.rels', `<Relationships>${relation('a', 'officeDocument', 'xl/book.xml')}</Relationships>`),
    part(
      'xl/book.xml',
      `<workbook><workbookPr ${properties}/><sheets>${each((at) => `<sheet name="S${at}" rel:id="r${at}" state="${hidden.includes(at) ? 'hidden' : 'visible'}"/>`)}</sheets></workbook>`,
    ),
    part(
      'xl/_rels/book.xml.rels',
      `<Relationships>${each((at) => relation(`r${at}`, 'worksheet', `/xl/s${at}.xml`))}${relation('t', 'sharedStrings', '../xl/Texts.xml')}</Relationships>`,
    ),
    part('xl/Texts.xml', `<sst>${texts}</sst>`),
    part('xl/styles.xml', `<styleSheet>${styles}</styleSheet>`),
    ...sheets.map((rows, at) =>
      part(`xl/s${at}.xml`, `<worksheet><dimension ref="A1"/><sheetData>${rows}</sheetData></worksheet>`),
    ),
  ]);
  return new Uint8Array(await archive.arrayBuffer());
}

export const xlsx = (bytes) => source(bytes, 'book.xlsx');
export const numbers = (...values) =>
  `<row>${values.map((value) => `<c><v>${value}</v></c>`).join('')}</row>`;
