// The row loop. src/core/input/table/scanner.ts is its only caller and documents what it yields.

import {
  CARRIAGE_RETURN,
  LINE_FEED,
  OPEN_QUOTE,
  breaksInQuotes,
  cellCount,
  cellEnd,
  cellStart,
  filledCells,
  isBlank,
  prepareCells,
  splitRow,
} from './cells';
import { intern, prepareNames, wasNew } from './names';
import { UNUSUAL, parseNumber } from './numbers';

export { storedBytes } from './names';

enum Stop {
  NeedsInput,
  BatchFull,
  OpenQuote,
  TooManyCells,
  SpilledCell,
}

const TEXT_BYTES_PER_BATCH: usize = 1 << 18;
// Spreadsheets cut a cell a few characters short of their limit of 32,767 and put the rest on a new line.
const SHORTEST_CUT_CELL: usize = 32750;

export let input: usize = 0;
/** Per group: its key length, its full length, its columns. Then the number columns. */
export let plan: usize = 0;
export let ids: usize = 0;
export let numbers: usize = 0;
export let lines: usize = 0;
/** What `text` holds, in order: a group's index for a new key's cells, or −1 − i for unusual number i. */
export let notes: usize = 0;
/** Cells, each closed by a zero byte. */
export let text: usize = 0;

export let stop: i32 = Stop.NeedsInput;
export let rowCount: i32 = 0;
export let noteCount: i32 = 0;
export let textLength: usize = 0;
export let line: i32 = 1;
export let spilledLines: i32 = 0;
/** The column at which the latest row may have been cut by a spreadsheet, or −1. */
export let cutColumn: i32 = -1;
/** The cell count of a final row that has no line break, and the least count among the others. */
export let unterminatedCells: i32 = 0;
export let fewestCells: i32 = i32.MAX_VALUE;

let decimalMark: u32 = 46;
let width: i32 = 0;
let lastWanted: i32 = 0;
let groupCount: i32 = 0;
let numberCount: i32 = 0;
let batchRows: i32 = 0;

export function prepare(
  delimiter: u32,
  mark: u32,
  headerCells: i32,
  lastWantedColumn: i32,
  groups: i32,
  numberColumns: i32,
  planLength: i32,
  rowsPerBatch: i32,
  inputBytes: i32,
  firstLine: i32,
): void {
  decimalMark = mark;
  width = headerCells;
  lastWanted = lastWantedColumn;
  groupCount = groups;
  numberCount = numberColumns;
  batchRows = rowsPerBatch;
  line = firstLine;
  // One column can be wanted by every group and as a number.
  const rowBytes = inputBytes * (groups + 2) + planLength * 4 + 64;
  prepareCells(delimiter, inputBytes);
  prepareNames(groups, rowBytes);
  input = heap.alloc(inputBytes + 128);
  plan = heap.alloc(planLength << 2);
  ids = heap.alloc((rowsPerBatch * groups) << 2);
  numbers = heap.alloc((rowsPerBatch * numberColumns) << 3);
  lines = heap.alloc(rowsPerBatch << 2);
  notes = heap.alloc((rowsPerBatch * (groups + numberColumns)) << 2);
  text = heap.alloc(TEXT_BYTES_PER_BATCH + rowBytes);
}

function addText(column: i32): void {
  let out = text + textLength;
  if (<u32>column < <u32>cellCount) {
    for (let at = cellStart(column), end = cellEnd(column); at < end; at++) {
      const byte = load<u8>(at);
      store<u8>(out++, byte ? byte : 32);
    }
  }
  store<u8>(out++, 0);
  textLength = out - text;
}

function addNote(note: i32): void {
  store<i32>(notes + ((<usize>noteCount) << 2), note);
  noteCount++;
}

function takeRow(): void {
  let step = plan;
  for (let group = 0; group < groupCount; group++) {
    const length = load<i32>(step, 4);
    const columns = step + 8;
    store<i32>(
      ids + ((<usize>(rowCount * groupCount + group)) << 2),
      intern(group, columns, load<i32>(step)),
    );
    if (wasNew) {
      addNote(group);
      for (let index = 0; index < length; index++) addText(load<i32>(columns + ((<usize>index) << 2)));
    }
    step = columns + ((<usize>length) << 2);
  }
  const cells = <u32>cellCount;
  const mark = decimalMark;
  const out = numbers;
  for (let slot = rowCount * numberCount, last = slot + numberCount; slot < last; slot++, step += 4) {
    const column = load<i32>(step);
    const value = <u32>column < cells ? parseNumber(cellStart(column), cellEnd(column), mark) : NaN;
    store<f64>(out + ((<usize>slot) << 3), value);
    if (value == UNUSUAL) {
      addNote(-1 - slot);
      addText(column);
    }
  }
  store<i32>(lines + ((<usize>rowCount) << 2), line);
  rowCount++;
}

function findCutColumn(): i32 {
  const column = filledCells() - 1;
  return cellEnd(column) - cellStart(column) >= SHORTEST_CUT_CELL ? column : -1;
}

/** Takes whole rows from input[from, to) and returns the offset of the first byte not taken. */
export function scan(from: usize, to: usize, isLast: bool): usize {
  const end = input + to;
  store<u8>(end, LINE_FEED);
  rowCount = noteCount = 0;
  textLength = 0;
  stop = Stop.NeedsInput;
  let start = input + from;
  while (start < end) {
    if (rowCount == batchRows || textLength > TEXT_BYTES_PER_BATCH) {
      stop = Stop.BatchFull;
      break;
    }
    const rowEnd = splitRow(start, end, isLast);
    if (rowEnd == OPEN_QUOTE) {
      stop = Stop.OpenQuote;
      break;
    }
    const isReturn = <u32>load<u8>(rowEnd) == CARRIAGE_RETURN;
    const next = rowEnd + (isReturn && <u32>load<u8>(rowEnd, 1) == LINE_FEED ? 2 : 1);
    if (next > end && !isLast) break;
    if (!isBlank(start, rowEnd)) {
      if (cutColumn >= 0 && filledCells() <= width - cutColumn) {
        if (cutColumn <= lastWanted) {
          stop = Stop.SpilledCell;
          break;
        }
        spilledLines++;
        if (rowEnd - start < SHORTEST_CUT_CELL) cutColumn = -1;
      } else {
        if (cellCount > width && filledCells() > width) {
          stop = Stop.TooManyCells;
          break;
        }
        if (rowEnd == end) unterminatedCells = cellCount;
        else fewestCells = min(fewestCells, cellCount);
        cutColumn = rowEnd - start >= SHORTEST_CUT_CELL ? findCutColumn() : -1;
        takeRow();
      }
    }
    line += 1 + breaksInQuotes;
    start = min(next, end);
  }
  return start - input;
}
