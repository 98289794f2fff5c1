// Opens an Excel workbook and lists its sheets, whose rows are then streamed.

import { sumOf } from '../../../../common/collections.ts';
import { LIMITS, checkLimit } from '../../../../common/limits.ts';
import { fail } from '../../../../common/problems.ts';
import { formatCount } from '../../../../common/text.ts';
import { type Member, listMembers } from '../archive.ts';
import type { ByteSource } from '../source.ts';
import {
  type CellValue,
  type RowHandler,
  plainText,
  readDateStyles,
  readRows,
  readSharedTexts,
} from './cells.ts';
import { type Attributes, failAsUnreadable, localName, readXml, unescaped } from './xml.ts';

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** The unpacked size of its XML. */
  readonly bytes: number;
  /** See `readRows`. */
  readRows(onRow: RowHandler, lastLine?: number): Promise<number>;
}

interface Relation {
  readonly id: string;
  /** The end of its type's address, such as `worksheet`. The start differs in strict files. */
  readonly kind: string;
  readonly path: string;
}

export function cellText(value: CellValue): string {
  return value instanceof Date ? (value.toJSON()?.slice(0, 10) ?? '') : String(value);
}

export function checkSheetSize(rows: number, columns: number): void {
  checkLimit(
    rows * columns,
    LIMITS.sheetCells,
    "cells in the sheet's rows and columns",
    'Delete stray cells far from the table, or save it as tab-separated text.',
  );
}

function checkUnpacked(members: readonly (Member | undefined)[], mostBytes: number): void {
  const bytes = sumOf(members.map((member) => member?.size ?? 0));
  if (bytes <= mostBytes) return;
  const megabytes = (count: number): string => `${formatCount(Math.ceil(count / 2 ** 20))} MB`;
  fail({
    message: `The workbook unpacks to ${megabytes(bytes)}, and the limit is ${megabytes(mostBytes)}.`,
    remedy: 'Save the sheet that you need as tab-separated text, or as a workbook of its own.',
  });
}

/** The attributes of the elements with these names, in a small file. */
async function elementsOf(member: Member | undefined, names: readonly string[]): Promise<Attributes[]> {
  if (member && member.size > LIMITS.smallFileBytes) failAsUnreadable();
  const found: Attributes[] = [];
  const open = (name: string, attributes: () => Attributes): void => {
    if (!names.includes(name)) return;
    const entries = Object.entries(attributes()).map(
      ([key, value = '']) => [localName(key), unescaped(value)] as const,
    );
    if (found.push(Object.fromEntries(entries)) > LIMITS.columns) failAsUnreadable();
  };
  if (member) await readXml(member, { open });
  return found;
}

/** A path in the archive, from a target that is absolute or relative to `folder`. */
function resolved(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).toLowerCase().split(/[/\\]/))
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  return steps.join('/');
}

/** The sheets in their order, the hidden ones last. `mostBytes` bounds the unpacked size, before a sheet is unpacked. */
export async function openWorkbook(
  source: ByteSource,
  mostBytes: number = LIMITS.workbookBytes,
): Promise<Sheet[]> {
  const members = new Map((await listMembers(source)).map((member) => [resolved('', member.path), member]));
  const relationsOf = async (path: string): Promise<Relation[]> => {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const member = members.get(`${folder}_rels/${path.slice(folder.length)}.rels`);
    return (await elementsOf(member, ['Relationship'])).map(({ Id = '', Type = '', Target = '' }) => ({
      id: Id,
      kind: Type.slice(Type.lastIndexOf('/') + 1),
      path: resolved(folder, Target),
    }));
  };
  const path =
    (await relationsOf('')).find(({ kind }) => kind === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = await relationsOf(path);
  const elements = await elementsOf(members.get(path), ['sheet', 'workbookPr']);
  const sheets = elements.flatMap(({ id, name = '', state = 'visible' }) => {
    const relation = relations.find((link) => link.id === id && link.kind === 'worksheet');
    if (!relation) return [];
    const member = members.get(relation.path) ?? failAsUnreadable();
    return { name: plainText(name), isHidden: state !== 'visible', member };
  });
  if (sheets.length === 0) failAsUnreadable();
  const [texts, styles] = ['sharedStrings', 'styles'].map((wanted) =>
    members.get(relations.find(({ kind }) => kind === wanted)?.path ?? resolved('xl/', `${wanted}.xml`)),
  );
  checkUnpacked([texts, styles, ...sheets.map(({ member }) => member)], mostBytes);
  if (styles && styles.size > LIMITS.smallFileBytes) failAsUnreadable();
  const context = {
    sharedTexts: texts ? await readSharedTexts(texts) : [],
    isDateStyle: styles ? await readDateStyles(styles) : [],
    isFrom1904: elements.some(({ date1904 }) => date1904 === '1' || date1904 === 'true'),
  };
  return sheets
    .sort((a, b) => Number(a.isHidden) - Number(b.isHidden))
    .map(({ name, isHidden, member }) => ({
      name,
      isHidden,
      bytes: member.size,
      readRows: (onRow, lastLine) => readRows(member, context, onRow, lastLine),
    }));
}
