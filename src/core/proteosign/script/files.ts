// The small files that ProteoSign's MSdiffexp.R reads.

import { safeFileName } from '../../../common/text.ts';
import { type Dataset, rawFileNames } from '../../input/dataset.ts';
import type { Settings } from '../../model/settings.ts';
import { type OutputFile, textFile } from '../../output/files/output-file.ts';
import { multiplexingCells } from '../parameters/encode.ts';
import type { ScriptDesign } from './design.ts';
import { rawFilePattern } from './names.ts';

export const SCRIPT_FILES = {
  experimental_structure_file: 'exp_struct.txt',
  LFQ_conditions_file: 'LFQ_conditions.txt',
  Rename_Array_file: 'Rename_array.txt',
  LS_Array_file: 'LS_array.txt',
  RMrawfilesdata_file: 'RMrawfiles.txt',
  RMtagsdata_file: 'RMtags.txt',
  evidence_fname: 'msdiffexp_peptide.txt',
  pgroups_fname: 'msdiffexp_protein.txt',
};
const DEFINITIONS_FILE = 'MSdiffexp_definitions.R';

/** A placeholder, because the script takes an empty file of swaps for an error. */
const NO_SWAP = ['no_label_swap', 'first', 'second'];

type RValue = string | number | boolean | readonly string[];

/** An R string literal in ASCII, so that no text can end it and no encoding can alter it. */
function rString(text: string): string {
  const escape = (character: string): string => {
    const code = character.codePointAt(0) ?? 0;
    // R has no string with a zero or with half of a surrogate pair.
    return code === 0 || (code >= 0xd800 && code <= 0xdfff) ? '_' : `\\U{${code.toString(16)}}`;
  };
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~]/gu, escape)}"`;
}

function rValue(value: RValue): string {
  if (typeof value === 'string') return rString(value);
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  return typeof value === 'number' ? String(value) : `c(${value.map(rString).join(', ')})`;
}

const lines = (rows: readonly (readonly string[])[], quote: (cell: string) => string): string =>
  rows.map((cells) => `${cells.map(quote).join('\t')}\n`).join('');

/** For tables that R splits at any white space, where a quote within quotes takes a backslash. */
const spaceTable = (rows: readonly (readonly string[])[]): string =>
  lines(rows, (cell) =>
    /[\s#"']/.test(cell) ? `"${cell.replace(/\\(?="|$)/g, '/').replaceAll('"', '\\"')}"` : cell,
  );

/** For the table that R splits at tabs, where a quote within quotes is doubled. */
const tabTable = (rows: readonly (readonly string[])[]): string =>
  lines(rows, (cell) => (/[#"']/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell));

function definitions(settings: Settings, dataset: Dataset, design: ScriptDesign): string {
  const inRawFiles = design.multiplexing?.inRawFiles;
  const filterLabel = design.names.get(settings.filterLabel);
  const variables: Record<string, RValue> = {
    PDdata: dataset.program === 'PD',
    LabelFree: dataset.experimentType === 'LF',
    IsobaricLabel: dataset.experimentType === 'IL',
    outputFigsPrefix: safeFileName(settings.id),
    exp_desc: safeFileName(settings.description, 'analysis'),
    nRequiredLeastBioreps: settings.minBioreps,
    nRequiredLeastPeps: settings.minPeptides,
    pThreshold: settings.pThreshold,
    filterL: settings.filterOn && filterLabel !== undefined,
    filterL_lbl: filterLabel ?? '',
    filterL_lvl: settings.filterLevel === 'peptide',
    All_MQ_Labels: dataset.labels.length > 0 ? dataset.labels : design.selected,
    AllowLabelRename: true,
    AllowLS: true,
    ProteinQuantitation: true,
    RMisused: inRawFiles !== undefined,
    RMbrepsinrawfiles: inRawFiles?.biorep ?? true,
    RMtrepsinrawfiles: inRawFiles?.techrep ?? true,
    RMconditionsinrawfiles: inRawFiles?.condition ?? true,
    // True would send the hit list to a web service.
    FNenrichment: false,
    FNorganism: 'hsapiens',
    exportFormat: 'pdf',
    'ratios.hist.colour': 'steelblue',
    'reps.scatter.lmline.colour': 'firebrick',
    ...SCRIPT_FILES,
  };
  return [
    ...Object.entries(variables).map(([name, value]) => `${name} <- ${rValue(value)}\n`),
    ...design.selected.map((label) => `addLabel(${rString(label)}, c(""))\n`),
  ].join('');
}

export function scriptFiles(settings: Settings, dataset: Dataset, design: ScriptDesign): OutputFile[] {
  const { runs, multiplexing, renames, swaps } = design;
  const allNames = rawFileNames(dataset);
  const structure = multiplexing
    ? [
        ['RM_exmpl1', '1', '1', '1'],
        ['RM_exmpl2', '2', '1', '1'],
      ]
    : runs.map(({ rawFile, biorep, techrep, fraction }) => [rawFile, biorep, techrep, fraction].map(String));
  const labelFreeRuns = dataset.experimentType === 'LF' ? runs : [];
  const conditions = labelFreeRuns.map((run) => [rawFilePattern(run.rawFile, allNames), run.condition]);
  return [
    textFile(DEFINITIONS_FILE, definitions(settings, dataset, design)),
    textFile(SCRIPT_FILES.experimental_structure_file, tabTable(structure)),
    textFile(SCRIPT_FILES.LFQ_conditions_file, spaceTable(conditions)),
    textFile(SCRIPT_FILES.Rename_Array_file, spaceTable(renames)),
    textFile(SCRIPT_FILES.LS_Array_file, spaceTable(swaps.length > 0 ? swaps : [NO_SWAP])),
    textFile(SCRIPT_FILES.RMrawfilesdata_file, spaceTable(multiplexingCells(multiplexing, 'rawFiles'))),
    textFile(SCRIPT_FILES.RMtagsdata_file, spaceTable(multiplexingCells(multiplexing, 'tags'))),
  ];
}
