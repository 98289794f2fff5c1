// Streams one XML file of a workbook.

import { Parser } from 'saxen';
import { LIMITS } from '../../../../common/limits.ts';
import { fail } from '../../../../common/problems.ts';
import type { Member } from '../archive.ts';
import { joinBytes } from '../source.ts';

export type Attributes = Partial<Record<string, string>>;

/** Elements are named without their namespace, whose prefix and address differ between writers and in strict files. */
interface XmlHandlers {
  /** The attributes' values are as written: see `unescaped`. */
  readonly open: (name: string, attributes: () => Attributes) => void;
  readonly close?: (name: string) => void;
  readonly text?: (text: string) => void;
  readonly isDone?: () => boolean;
}

const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** A workbook's elements lie about ten deep. The parser keeps every open one. */
const MOST_DEPTH = 1000;
const TAG_START = '<'.charCodeAt(0);
const UTF8 = new TextDecoder();

export function failAsUnreadable(): never {
  fail({
    message: 'This is not an Excel workbook that can be read.',
    remedy: 'Save the sheet as .xlsx or as tab-separated text.',
  });
}

/** saxen's own decoder garbles references to characters above U+FFFF. */
export function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(amp|lt|gt|quot|apos));/g,
    (whole, digits?: string, name?: string) => {
      const code = Number(`0${digits}`);
      return code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES[name ?? ''] ?? whole);
    },
  );
}

export const localName = (name: string): string =>
  name.length < 3 ? name : name.slice(name.indexOf(':') + 1);

export async function readXml(member: Member, { open, close, text, isDone }: XmlHandlers): Promise<void> {
  let depth = 0;
  let bytesSinceTag = 0;
  const parser = new Parser()
    .on('error', failAsUnreadable)
    .on('openTag', (name, attributes) => {
      if (++depth > MOST_DEPTH) failAsUnreadable();
      bytesSinceTag = 0;
      open(localName(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      close?.(localName(name));
    });
  if (text) parser.on('text', (escaped) => text(unescaped(escaped))).on('cdata', text);
  let rest: Uint8Array = new Uint8Array(0);
  await member.read((chunk) => {
    // The parser rescans unfinished text with every chunk, so its length must be bounded.
    if (bytesSinceTag > LIMITS.lineBytes) failAsUnreadable();
    bytesSinceTag += chunk.length;
    // Cutting before a tag splits no character. And saxen misreads a tag that is cut in an attribute that holds a ">".
    const bytes = joinBytes([rest, chunk]);
    const end = Math.max(0, bytes.lastIndexOf(TAG_START));
    parser.write(UTF8.decode(bytes.subarray(0, end)));
    rest = bytes.subarray(end);
  }, isDone);
  if (!isDone?.()) parser.write(UTF8.decode(rest)).end();
}
