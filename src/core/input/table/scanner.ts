// Drives the WebAssembly row loop in assembly/: bytes in, batches out.

import { LIMITS, checkLimit } from '../../../common/limits.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { plural, quoted, tidy } from '../../../common/text.ts';
import { type Dialect, failOnLongLine } from './dialect.ts';
import { CODE_PAGE_WARNING, decodeMixed } from './encoding.ts';
import { columnKey } from './header.ts';
import { parseCellNumber } from './numbers.ts';
import { WITHOUT_SIMD, WITH_SIMD } from './scanner.generated.ts';
import type { Batch, ScanPlan } from './table.ts';
import { fromBase64 } from '../../../common/wasm.ts';

type Variable =
  | 'input'
  | 'plan'
  | 'ids'
  | 'numbers'
  | 'lines'
  | 'notes'
  | 'text'
  | 'stop'
  | 'rowCount'
  | 'noteCount'
  | 'textLength'
  | 'line'
  | 'spilledLines'
  | 'cutColumn'
  | 'unterminatedCells'
  | 'fewestCells'
  | 'storedBytes';

interface Exports extends Record<Variable, { readonly value: number }> {
  readonly memory: WebAssembly.Memory;
  prepare(...settings: number[]): void;
  scan(from: number, to: number, isLast: boolean): number;
}

/** Mirrors `Stop` in assembly/index.ts. */
const STOP = { needsInput: 0, batchFull: 1, openQuote: 2, tooManyCells: 3, spilledCell: 4 };

/** Small enough to stay in the processor's cache between the copy and the scan. */
const STEP_BYTES = 256 * 1024;
const CELLS_PER_BATCH = 32_768;
const EXPORT_AGAIN =
  'Use the file as the search program wrote it, without opening and saving it in a spreadsheet.';

export function compileScanner(
  useSimd = WebAssembly.validate(fromBase64(WITH_SIMD)),
): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromBase64(useSimd ? WITH_SIMD : WITHOUT_SIMD));
}

function unquote(cell: string): string {
  if (cell.length < 2 || cell[0] !== '"' || cell[cell.length - 1] !== '"') return cell;
  const inner = cell.slice(1, -1);
  if (!inner.includes('"')) return inner;
  return inner.replaceAll('""', '').includes('"') ? cell : inner.replaceAll('""', '"');
}

export class Scanner {
  private readonly wasm: Exports;
  private readonly lastWanted: number;
  /** Bytes at the start of the input that are not yet a whole row. */
  private held = 0;
  private usedCodePage = false;

  constructor(
    module: WebAssembly.Module,
    private readonly dialect: Pick<Dialect, 'header' | 'delimiter' | 'numberStyle'> &
      Partial<Pick<Dialect, 'bodyLine'>>,
    private readonly plan: ScanPlan,
    private readonly onBatch: (batch: Batch) => void,
  ) {
    const { groups, numbers } = plan;
    const steps = groups
      .flatMap(({ key, extra }) => [key.length, key.length + extra.length, ...key, ...extra])
      .concat(numbers);
    this.lastWanted = groups
      .flatMap(({ key, extra }) => [...key, ...extra])
      .concat(numbers)
      .reduce((a, b) => Math.max(a, b), 0);
    this.wasm = new WebAssembly.Instance(module).exports as unknown as Exports;
    this.wasm.prepare(
      dialect.delimiter.charCodeAt(0),
      dialect.numberStyle.mark.charCodeAt(0),
      dialect.header.names.length,
      this.lastWanted,
      groups.length,
      numbers.length,
      steps.length,
      Math.ceil(CELLS_PER_BATCH / (groups.length + numbers.length)),
      LIMITS.lineBytes + STEP_BYTES,
      dialect.bodyLine ?? dialect.header.line + 1,
    );
    new Int32Array(this.wasm.memory.buffer, this.wasm.plan.value, steps.length).set(steps);
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      const step = chunk.subarray(at, at + STEP_BYTES);
      new Uint8Array(this.wasm.memory.buffer).set(step, this.wasm.input.value + this.held);
      this.scan(this.held + step.length, false);
      if (this.held > LIMITS.lineBytes) failOnLongLine(this.wasm.line.value);
    }
  }

  /** Takes the last row and returns warnings. `isEndOfFile` is false where a byte range ends before the file does. */
  finish(isEndOfFile: boolean): Problem[] {
    const { wasm } = this;
    const { names } = this.dialect.header;
    const line = wasm.line.value;
    const fewestBefore = Math.min(wasm.fewestCells.value, names.length);
    const isCut = (): boolean =>
      wasm.unterminatedCells.value > 0 && wasm.unterminatedCells.value < fewestBefore;
    const checkEnd = (): void => {
      if (!isCut() && wasm.stop.value !== STOP.openQuote) return;
      fail({
        line,
        message: isCut()
          ? `The file is cut off in mid-row: its last row has ${wasm.unterminatedCells.value} of ${names.length} cells.`
          : 'The file is cut off inside a quoted cell, or a quotation mark here is never closed.',
        remedy: 'Copy or export the file again; the end of it is missing.',
      });
    };
    this.scan(this.held, true, checkEnd);
    if (!isEndOfFile && wasm.cutColumn.value >= 0) this.failOnStop(STOP.spilledCell);

    const warnings: Problem[] = this.usedCodePage ? [CODE_PAGE_WARNING] : [];
    const lastCells = wasm.unterminatedCells.value;
    if (lastCells > 0 && (lastCells < names.length || this.lastWanted === names.length - 1)) {
      warnings.push({
        message: 'The last row has no line break, so the file may be cut off there.',
        remedy: 'Check that the copy is complete.',
      });
    }
    if (wasm.spilledLines.value > 0) {
      warnings.push({
        message: `A spreadsheet cut over-long cells and spilled them onto ${plural(wasm.spilledLines.value, 'line')} of their own. Those lines were skipped; no value that is used was lost.`,
        remedy: EXPORT_AGAIN,
      });
    }
    return warnings;
  }

  private scan(length: number, isLast: boolean, beforeBatch?: () => void): void {
    const { wasm } = this;
    let taken = 0;
    do {
      taken = wasm.scan(taken, length, isLast);
      beforeBatch?.();
      // Fail before the batch is handed on: it holds the cut row, whose missing cells would raise a misleading error.
      if (wasm.stop.value === STOP.spilledCell) this.failOnStop(STOP.spilledCell);
      checkLimit(wasm.storedBytes.value, LIMITS.nameBytes, 'bytes of distinct names', EXPORT_AGAIN);
      if (wasm.rowCount.value > 0) this.onBatch(this.takeBatch());
    } while (wasm.stop.value === STOP.batchFull);
    if (wasm.stop.value !== STOP.needsInput) this.failOnStop(wasm.stop.value);
    const input = wasm.input.value;
    new Uint8Array(wasm.memory.buffer).copyWithin(input, input + taken, input + length);
    this.held = length - taken;
  }

  private failOnStop(stop: number): never {
    const { names } = this.dialect.header;
    const line = this.wasm.line.value;
    if (stop === STOP.spilledCell) {
      const message =
        'A spreadsheet cut this cell at its length limit and moved the rest of the row to a new line.';
      fail({ line: line - 1, column: names[this.wasm.cutColumn.value], message, remedy: EXPORT_AGAIN });
    }
    fail({
      line,
      message: `This row has more cells than the header's ${names.length}, so its values cannot be matched to columns.`,
      remedy: `Look for a stray separator or an unquoted decimal comma in it. ${EXPORT_AGAIN}`,
    });
  }

  private takeBatch(): Batch {
    const { wasm, plan } = this;
    const { buffer } = wasm.memory;
    const rows = wasm.rowCount.value;
    const numbers = new Float64Array(buffer, wasm.numbers.value, rows * plan.numbers.length);
    const lines = new Int32Array(buffer, wasm.lines.value, rows);
    const newEntries = plan.groups.map((): string[][] => []);
    const { text, usedCodePage } = decodeMixed(
      new Uint8Array(buffer, wasm.text.value, wasm.textLength.value),
    );
    this.usedCodePage ||= usedCodePage;
    // If the whole text is ASCII, no cell needs the slower `tidy`.
    const clean = /[^\0 -~]/.test(text) ? tidy : (cell: string): string => cell.trim();
    const cells = text.split('\0').map((cell) => cell && clean(unquote(cell)));
    let next = 0;
    // A note says what the next cells of the text are: a new entry of that group or, if negative, a number to parse.
    for (const note of new Int32Array(buffer, wasm.notes.value, wasm.noteCount.value)) {
      if (note >= 0) {
        const { key, extra } = plan.groups[note];
        newEntries[note].push(cells.slice(next, (next += key.length + extra.length)));
      } else {
        const slot = -1 - note;
        const width = plan.numbers.length;
        const line = lines[Math.floor(slot / width)];
        numbers[slot] = this.parseUnusual(cells[next++], plan.numbers[slot % width], line);
      }
    }
    const ids = new Int32Array(buffer, wasm.ids.value, rows * plan.groups.length);
    return { rows, ids, numbers, lines, newEntries };
  }

  /** Parses a cell that the WebAssembly loop could not, or fails with the reason. */
  private parseUnusual(cell: string, column: number, line: number): number {
    const { numberStyle, header } = this.dialect;
    const value = parseCellNumber(cell, numberStyle) ?? this.plan.words?.get(columnKey(cell));
    if (value !== undefined) return value;
    if (this.plan.toleratesText)
      return parseCellNumber(cell, { ...numberStyle, isGrouped: true }) ?? Infinity;
    const place = { line, column: header.names[column] };
    if (columnKey(cell) === header.keys[column]) {
      fail({
        ...place,
        message: 'The header stands here again, as when files are joined.',
        remedy: 'Add the files one by one instead.',
      });
    }
    if (/^[\d., ]+(e[-+]?\d+)?$/i.test(cell)) {
      fail({
        ...place,
        message: `${quoted(cell)} could be read in two ways, and the file's other numbers do not show whether its mark separates decimals or thousands.`,
        remedy: 'Save the file with decimal points throughout and no thousands separators.',
      });
    }
    fail({
      ...place,
      message: `${quoted(cell)} is not a number.`,
      remedy: 'Correct or empty the cell, or export the file again.',
    });
  }
}
