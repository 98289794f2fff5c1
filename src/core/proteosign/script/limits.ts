// What the user should know before giving an experiment to ProteoSign's script or page.

import { groupsOf, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import type { Plan } from '../../design/layout.ts';
import { originalConditions } from '../../design/resolve.ts';
import type { Dataset } from '../../input/dataset.ts';
import { cellValue } from '../parameters/pairs.ts';
import { proteoSignView } from '../parameters/proteosign-view.ts';
import { type ScriptDesign, scriptDesign } from './design.ts';

/** Why the script cannot take this experiment at all, if it cannot. Its files are then left out. */
export function scriptRefusal(plan: Plan, dataset: Dataset): string | undefined {
  const design = scriptDesign(plan, dataset);
  return 'reason' in design ? design.reason : undefined;
}

function hasUnequalReplicates({ runs }: ScriptDesign): boolean {
  const counts = groupsOf(runs, ({ condition }) => condition).map(
    (ofCondition) => unique(ofCondition.map(({ biorep }) => biorep)).length,
  );
  return unique(counts).length > 1;
}

const losesLeadingZeros = (names: readonly string[]): boolean =>
  names.every((name) => /^\d+$/.test(name)) && names.some((name) => /^0\d/.test(name));

/** The limits that this experiment meets, each a sentence or two about "it", the script. */
export function scriptLimits(plan: Plan, dataset: Dataset, design: ScriptDesign): string[] {
  const { unreplicated, merged, multiplexing } = design;
  return [
    hasUnequalReplicates(design) &&
      'The conditions have different numbers of replicates, so it writes its tables and then stops at the Venn diagram.',
    unreplicated.length > 0 &&
      `It is made for at least two biological replicates of a condition, so ${listed(unreplicated.map(quoted), 3)} ${unreplicated.length > 1 ? 'are' : 'is'} left out.`,
    plan.settings.filterOn &&
      !design.names.has(plan.settings.filterLabel) &&
      `Quantitation filtering is off, because ${quoted(plan.settings.filterLabel)} is left out.`,
    merged &&
      `Of the labels that make one condition it keeps only the highest${merged === 'biological' ? ', although here they are separate samples' : ''}.`,
    multiplexing?.inRawFiles.condition &&
      'Each condition is in raw files of its own, so what it reports includes the differences between those runs.',
    losesLeadingZeros(dataset.rawFiles.map(({ name }) => name)) &&
      "The raw files' names are all numbers, which R reads without their leading zeros. Rename them.",
    plan.layout.paired && 'It does not pair samples.',
    plan.settings.covariates.length > 0 && 'It adjusts for no covariates.',
    plan.settings.asks.some(({ kind }) => kind !== 'all-pairs') &&
      'It compares all pairs of conditions, whatever was asked here.',
  ].filter((limit) => typeof limit === 'string');
}

/** For each condition that the script knows by another name: that name, and ours. */
export function renamedConditions({ names }: ScriptDesign): string[] {
  return [...names]
    .filter(([ours, theirs]) => ours !== theirs)
    .map(([ours, theirs]) => `${theirs} is “${ours}”`);
}

/** What ProteoSign itself would get wrong on loading this plan's parameters file. This app reads it back exactly. */
export function parameterLimits({ layout }: Plan, dataset: Dataset): string[] {
  const view = proteoSignView(layout, dataset);
  const names = [
    ...dataset.rawFiles.map(({ name }) => name),
    ...originalConditions(layout, dataset),
    ...layout.merges.map(({ name }) => name),
  ];
  const changed = unique(names).filter((name) => cellValue(name) !== name || name === '-');
  return [
    changed.length > 0 &&
      `ProteoSign would misread ${listed(changed.map(quoted), 3)}: its parameters file has no way to write “|”, “~” or a lone “-” in a name.`,
    !view.isDescribable &&
      'ProteoSign would load the raw files from this parameters file, but not which sample each label holds.',
    view.losesReplicates && 'ProteoSign would load the merged labels as technical replicates.',
  ].filter((limit) => typeof limit === 'string');
}

export interface HandoverNotes {
  readonly refusal?: string;
  readonly ofScript: readonly string[];
  readonly ofParameters: readonly string[];
}

/** All of the above, as the page shows it. */
export function handoverNotes(plan: Plan, dataset: Dataset): HandoverNotes {
  const [design, ofParameters] = [scriptDesign(plan, dataset), parameterLimits(plan, dataset)];
  if ('reason' in design) return { refusal: design.reason, ofParameters, ofScript: [] };
  const renamed = renamedConditions(design);
  const ofScript = [
    ...(renamed.length > 0 ? [`In its results, ${listed(renamed, 8)}.`] : []),
    ...scriptLimits(plan, dataset, design),
    'The README in the folder says where to get it, what to install, and the one line to edit.',
  ];
  return { ofScript, ofParameters };
}
