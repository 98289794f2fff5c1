// Reading and writing .xlsx files.

import { describe, expect, test } from 'vitest';
import { readAnnotations } from '../../../src/core/explore/enrichment/annotation-files.ts';
import { useOf } from '../../../src/core/file-uses.ts';
import { unzipMembers } from '../../../src/core/input/table/archive.ts';
import { sheetNames } from '../../../src/core/input/table/sheet-names.ts';
import { readSmallTable } from '../../../src/core/input/table/small-table.ts';
import { blobSource, readBytes } from '../../../src/core/input/table/source.ts';
import { sheetAsText } from '../../../src/core/input/table/xlsx/sheet-text.ts';
import { writeWorkbook } from '../../../src/core/output/files/xlsx.ts';
import { fromXml, numbers, xlsx } from '../../support/handmade-workbooks.ts';
import { problemFrom, source, tsv } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

async function cellsOf(bytes) {
  const { text, warnings } = await sheetAsText(xlsx(await bytes), () => false);
  const lines = new TextDecoder().decode(await readBytes(text, 0, text.size)).split('\n');
  return {
    rows: lines.slice(0, -1).map((line) => line.split('\t')),
    said: warnings.map(({ message }) => message),
  };
}

describe('a workbook', () => {
  test.each(['', 'x:'])('gives the value of each kind of cell, with the prefix "%s"', async (prefix) => {
    const cells = [
      ['<c t="s"><v>0</v></c>', 'Aβ & 😀'],
      ['<c t="s"><v>1</v></c>', 'TP53'],
      ['<c t="inlineStr"><is><r><t>a_x000D_</t></r><r><t><![CDATA[b&amp;]]></t></r></is></c>', 'a b&amp;'],
      ['<c><f>1+1</f><v>2</v></c>', '2'],
      ['<c t="str"><f>A1</f><v>text</v></c>', 'text'],
      ['<c><f>B1</f></c>', ''],
      ['<c t="b"><v>1</v></c>', 'true'],
      ['<c t="b"><v>0</v></c>', 'false'],
      ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', ''],
      ['<c s="1"><v>45176</v></c>', '2023-09-07'],
      ['<c s="2"><v>45176</v></c>', '2023-09-07'],
      ['<c s="3"><v>45176</v></c>', '45176'],
      ['<c t="d"><v>2023-03-01T00:00:00</v></c>', '2023-03-01'],
      ['<c>\n <v>1.0000000000000001E-1</v>\n</c>', '0.1'],
      ['<c><v>0</v></c>', '0'],
    ];
    const { rows, said } = await cellsOf(
      fromXml([`<row>${cells.map(([xml]) => xml).join('')}</row>`], {
        prefix,
        texts:
          '<si><t> Aβ &amp; &#x1F600;</t></si><si><r><rPr><b/></rPr><t>TP</t></r><r><t>53</t></r><rPh><t>guide</t></rPh></si>',
        styles:
          '<numFmts><numFmt numFmtId="164" formatCode="[$-409]d\\-mmm;@"/><numFmt numFmtId="165" formatCode="[Red][>1]0.0 &quot;days&quot;"/></numFmts>' +
          '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>',
      }),
    );
    expect(rows).toEqual([cells.map(([, text]) => text)]);
    expect(said).toEqual([expect.stringContaining('no result for 1 formula')]);
  });

  test('may count days from 1904, and a design sheet warns of a date', async () => {
    const bytes = await fromXml([`${numbers(1)}<row r="3"><c s="0"><v>43714</v></c></row>`], {
      properties: 'date1904="1"',
      styles: '<cellXfs><xf numFmtId="14"/></cellXfs>',
    });
    expect(await readSmallTable(xlsx(bytes), () => true)).toMatchObject({
      rows: [{ line: 3, cells: ['2023-09-07'] }],
      warnings: [{ line: 3, message: 'The spreadsheet holds a date here.' }],
    });
  });

  test('keeps sparse cells in their places, whatever size it states', async () => {
    const rows =
      '<row r="2"><c r="B2"><v>1</v></c></row><row r="4"><c r="A4"><v>2</v></c><c r="C4"><v>3</v></c><c r="Z4" s="0"/></row><row r="1048576"/>';
    expect((await cellsOf(fromXml([rows]))).rows).toEqual([
      ['', '', ''],
      ['', '1', ''],
      ['', '', ''],
      ['2', '', '3'],
    ]);
  });

  test('is read from a hidden sheet only if no visible one has a table', async () => {
    const [large, small] = [numbers(1, 2).repeat(9), numbers(3, 4).repeat(2)];
    expect(await cellsOf(fromXml([large, small], { hidden: [0] }))).toEqual({
      rows: Array(2).fill(['3', '4']),
      said: ['The sheet “S1” was read, and not “S0” (hidden).'],
    });
    expect((await cellsOf(fromXml([large, numbers(5)], { hidden: [0] }))).rows).toHaveLength(9);
  });

  test('is read from the sheet with the numbers, though another has more text', async () => {
    const notes = '<row><c t="str"><v>A note</v></c></row>'.repeat(50);
    expect((await cellsOf(fromXml([notes, numbers(1, 2)]))).rows).toEqual([['1', '2']]);
  });

  /** Changes the unpacked size in the archive's directory, of its last member. */
  const stating = async (size) => {
    const bytes = Buffer.from(await fromXml([numbers(1, 2).repeat(9)]));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
  test.each([
    ['is too large', () => stating(3 * 2 ** 30), /unpacks to 3,073 MB, and the limit is 2,048 MB/],
    ['is larger than it states', () => stating(50), /damaged/],
    [
      'has a cell far away',
      () => fromXml(['<row r="900000"><c r="XFD900000"><v>1</v></c></row>']),
      /100,000,000 cells/,
    ],
    ['is full', () => fromXml(['<row r="1048576"><c><v>1</v></c></row>']), /cut off there/],
    ['has text without end', () => fromXml([' '.repeat(2 ** 24)]), /not an Excel workbook/],
    ['has broken XML', () => fromXml(['<row><c>']), /not an Excel workbook/],
    ['lacks a shared text', () => fromXml(['<row><c t="s"><v>3</v></c></row>']), /damaged in this row/],
    ['has rows out of order', () => fromXml(['<row r="2"/><row r="1"/>']), /damaged in this row/],
  ])('is refused if it %s', async (_, make, message) => {
    expect((await problemFrom(cellsOf(make()))).message).toMatch(message);
  });
});

describe("UniProt's table", () => {
  const rows = [
    ['Entry', 'Gene Names', 'Length', 'Organism (ID)', 'Mass', 'Annotation', 'GeneID', 'Gene Ontology IDs'],
    ['Q10000', 'XG0', 1200, 559292, 135417, '5.0', '852639;', 'GO:0006096'],
    ['Q10001', 'XG1', 1100, 559292, 125417, '4.0', '852640;', 'GO:0006096'],
  ];
  const joined = rows.map((cells, at) => [
    ...cells,
    ...[
      ['A_1', 'B_1'],
      ['NA', ''],
      [120, 340],
    ][at],
  ]);

  describe.each([
    ['text', (own) => source(tsv(own))],
    ['text under a title', (own) => source(`Yeast\n${tsv(own, ',')}`)],
    ['a workbook', async (own) => xlsx(await workbook(own))],
  ])('as %s', (_, fileOf) => {
    test('is annotation, though it has numbers', async () => {
      expect(await useOf(await fileOf(rows))).toBe('annotation');
      expect((await readAnnotations(await fileOf(rows))).library.genes[1]).toEqual({
        ids: ['Q10001'],
        symbols: ['XG1'],
        terms: { GO: 'GO:0006096' },
      });
    });

    test('is data once quantities are joined to it', async () => {
      expect(await useOf(await fileOf(joined))).toBe('data');
    });
  });
});

describe('a written workbook', () => {
  test('has a hidden name for the range of each filter', async () => {
    const sheet = (name, isProse) => ({
      name,
      isProse,
      widths: [9],
      rows: () => [
        ['a', 'b'],
        [1, 2],
        [3, 4],
      ],
    });
    const blob = await writeWorkbook([sheet('Methods', true), sheet("5' cap & tail")]);
    const members = await unzipMembers(blobSource(blob, 'results.xlsx'), 2 ** 20);
    expect(await members.get('xl/workbook.xml').text()).toContain(
      `</sheets><definedNames><definedName name="_xlnm._FilterDatabase" localSheetId="1" hidden="1">'5'' cap &#38; tail'!$A$1:$B$3</definedName></definedNames>`,
    );
    expect(await members.get('xl/worksheets/sheet2.xml').text()).toContain('<autoFilter ref="A1:B3"/>');
  });

  const pairsOf = (conditions) =>
    conditions.flatMap((up, at) => conditions.slice(0, at).map((down) => `${up} vs ${down}`));
  test.each([
    ['a start', (own) => `HeLa treated with rapamycin for ${own}`, ['2 h', '8 h', '24 h']],
    ['an end', (own) => `${own} cells treated with rapamycin overnight`, ['HeLa', 'MCF7', 'U2OS']],
    ['both', (own) => `Primary_hepatocytes_${own}_after_overnight_starvation`, ['WT', 'KO', 'rescue']],
    ['one long word', (own) => `hepatocytestreatedwithrapamycin${own}`, ['low', 'mid', 'top']],
  ])('has tabs that name both conditions where they share %s', (_, condition, parts) => {
    const names = sheetNames(pairsOf(parts.map(condition)));
    expect(Math.max(...names.map(({ length }) => length))).toBeLessThanOrEqual(31);
    expect(names).toEqual(
      pairsOf(parts).map((pair) => expect.stringMatching(pair.replace(' vs ', '.* vs .*'))),
    );
  });

  test('has tabs that keep every factor, and short names whole', () => {
    const conditions = ['HeLa', 'MCF7'].flatMap((line) =>
      [2, 8].map((hours) => `${line} treated with rapamycin for ${hours} h`),
    );
    const names = sheetNames([...pairsOf(conditions), 'B vs A', 'b vs a', 'History']);
    expect(names[0]).toMatch(/^HeLa.*8 h vs HeLa.*2 h$/);
    expect(names[5]).toMatch(/^MCF7.*8 h vs MCF7.*2 h$/);
    expect(names.slice(6)).toEqual(['B vs A', 'b vs a (2)', 'History (2)']);
  });
});
