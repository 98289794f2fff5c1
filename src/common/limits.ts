import { fail } from './problems.ts';
import { formatCount } from './text.ts';

const MIB = 2 ** 20;

/** Each is far above real use, and keeps a damaged file from exhausting memory. docs/input-files.md lists them. */
export const LIMITS = {
  lineBytes: 8 * MIB,
  columns: 100_000,
  rawFiles: 10_000,
  labels: 64,
  conditions: 500,
  /** Results grow with the square of this: 32 conditions give 496 comparisons. */
  comparedConditions: 32,
  comparisons: 1000,
  replicateNumber: 1_000_000,
  unpackedBytes: 64 * 1024 * MIB,
  precursors: 3_000_000,
  nameBytes: 512 * MIB,
  /** Four bytes each. */
  values: 500_000_000,
  /** A project file, unpacked, and the texts within it. */
  projectBytes: 4096 * MIB,
  projectTextBytes: 256 * MIB,
  /** FASTA and GAF files, unpacked. */
  annotationBytes: 4096 * MIB,
  annotatedProteins: 500_000,
  /** The sequences that are kept of one FASTA file. UniProt's human proteome with all its isoforms has about 45 million. */
  residues: 100_000_000,
  /** A workbook's sheets and texts, unpacked. A number takes about 50 bytes there. */
  workbookBytes: 2048 * MIB,
  /** The sheet that is read: its rows times its columns, and the text of its cells. */
  sheetCells: 100_000_000,
  sheetTextBytes: 1024 * MIB,
  /** The distinct texts of a workbook, which are held while it is read. */
  workbookTexts: 20_000_000,
  /** Design sheets, parameters files and gene sets, which are read whole. */
  smallFileBytes: 64 * MIB,
} as const;

export function checkLimit(count: number, limit: number, what: string, remedy: string): void {
  if (count > limit)
    fail({ message: `There are more than ${formatCount(limit)} ${what}, which is the limit.`, remedy });
}
