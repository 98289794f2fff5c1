// The design of a total proteome beside sites: the same conditions and questions, on samples of its own or on the sites'.

import { compoundKey, groupBy, unique } from '../../common/collections.ts';
import { type Problem, fail } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import type { ProteomeSheet } from '../model/proteome-design.ts';
import {
  type Design,
  type SampleCell,
  allCells,
  cellKey,
  isBiological,
  isQualityRole,
  isReference,
} from '../model/samples.ts';
import { type Settings, forProteome } from '../model/settings.ts';
import { attributeNames, sharedAttributes } from './attributes.ts';
import type { Experiment, Layout } from './layout.ts';
import { type NameMatch, matchByName } from './proteome-names.ts';
import { resolveDesign } from './resolve.ts';

export interface ProteomePlan {
  readonly design: Design;
  readonly settings: Settings;
  /** Each of its samples beside the sample of the sites that it was taken for. Empty if it has a sheet of its own. */
  readonly pairs: readonly (readonly [proteome: string, sites: string])[];
  /** What was assumed or left out. */
  readonly notes: readonly Problem[];
}

const GIVE_SHEET =
  'Give the total proteome a design sheet of its own (--proteome-design), with the same conditions as the sites.';

const cellName = ({ rawFile, label }: Pick<SampleCell, 'rawFile' | 'label'>): string =>
  `${rawFile} ${label}`.trim();

/** Raw files that stand for the same run of the sites are its fractions, or else its repeat injections. */
function assignmentsOf(matches: readonly NameMatch[], { rawFiles, labels }: Experiment): SampleCell[] {
  const fractions = new Map(rawFiles.map(({ name, fraction }) => [name, fraction]));
  const allFractions = unique(fractions.values());
  const counts = new Map<string, number>();
  return matches.map(({ rawFile, label, partner }) => {
    const fraction = allFractions.indexOf(fractions.get(rawFile) ?? '') + 1;
    const key = compoundKey(cellKey(partner), fraction);
    const repeat = counts.get(key) ?? 0;
    counts.set(key, repeat + 1);
    const isSameRun = partner.rawFile === rawFile && !fractions.get(rawFile);
    return {
      ...partner,
      rawFile,
      label,
      mixture: labels.length > 0 ? partner.mixture : undefined,
      techrep: partner.techrep + repeat,
      fraction: isSameRun || allFractions.length === 1 ? partner.fraction : fraction,
    };
  });
}

/** Two searches may both number their files from F1. Where the proteome states a sample's group, that must not be another's. */
function checkGroups(
  matches: readonly NameMatch[],
  { conditions }: Design,
  sites: Experiment,
  proteome: Experiment,
): void {
  const groupsIn = ({ rawFiles }: Experiment): Map<string, string> =>
    new Map(rawFiles.map(({ name, experiment }) => [name, experiment.toLowerCase()]));
  const [ofSites, ofProteome] = [groupsIn(sites), groupsIn(proteome)];
  const known = new Set([...ofSites.values(), ...conditions.map((name) => name.toLowerCase())]);
  const wrong = matches.find(({ rawFile, label, partner }) => {
    const stated = ofProteome.get(rawFile) ?? '';
    return (
      label === '' &&
      stated !== '' &&
      known.has(stated) &&
      ![ofSites.get(partner.rawFile), partner.condition.toLowerCase()].includes(stated)
    );
  });
  if (!wrong) return;
  const stated = proteome.rawFiles.find(({ name }) => name === wrong.rawFile)?.experiment ?? '';
  fail({
    message: `The total proteome says that its ${quoted(wrong.rawFile)} is ${quoted(stated)}, but the sites' sample of that name is ${quoted(wrong.partner.condition)}.`,
    remedy: GIVE_SHEET,
  });
}

function byName(design: Design, sites: Experiment, proteome: Experiment): Omit<ProteomePlan, 'settings'> {
  const { matches: all, isExact } = matchByName(allCells(design), sites, proteome);
  if (all.length === 0)
    fail({
      message: `The total proteome's samples (${listed(
        proteome.rawFiles.map(({ name }) => quoted(name)),
        3,
      )}) are not named like those of the sites.`,
      remedy: GIVE_SHEET,
    });
  checkGroups(all, design, sites, proteome);
  const matches = all.filter(
    ({ partner }) => !isQualityRole(partner.role) && (proteome.labels.length > 0 || !isReference(partner)),
  );
  const pairs = matches.map((match) => [cellName(match), match.partner.name] as const);
  const matched = new Set(all.map(({ rawFile }) => rawFile));
  const unused = proteome.rawFiles.map(({ name }) => name).filter((name) => !matched.has(name));
  // A few samples that the sites have too, but do not use, are left out on purpose. As many again may be the unenriched runs.
  const known = new Set(unused.length < matched.size ? sites.rawFiles.map(({ name }) => name) : []);
  const unmatched = unused.filter((name) => !known.has(name)).map(quoted);
  const isByFileNumber = matches.every(({ rawFile }) => /^F\d+$/.test(rawFile));
  const examples = pairs
    .slice(0, 3)
    .map(([ofProteome, ofSites]) => `${quoted(ofProteome)} with ${quoted(ofSites)}`);
  const notes = [
    !isExact && {
      message: `The total proteome's samples were matched by the parts of their names that differ: ${examples.join(', ')}${pairs.length > 3 ? ', and so on' : ''}.`,
      remedy: 'If that is wrong, give it a design sheet of its own (--proteome-design).',
    },
    isByFileNumber && {
      message: `The total proteome's samples were matched by their file numbers, which Proteome Discoverer counts anew in each study: ${examples.join(', ')}.`,
      remedy: 'If that is wrong, give it a design sheet of its own (--proteome-design).',
    },
    unmatched.length > 0 && {
      message: `${plural(unmatched.length, 'sample')} of the total proteome ${unmatched.length > 1 ? 'have' : 'has'} no match among the sites, and ${unmatched.length > 1 ? 'are' : 'is'} left out: ${listed(unmatched, 4)}.`,
      remedy:
        'To use them, as you must if they are the unenriched samples, give it a design sheet of its own (--proteome-design).',
    },
  ].filter((note) => note !== false);
  const assignments = assignmentsOf(matches, proteome);
  return { design: { conditions: design.conditions, paired: design.paired, assignments }, pairs, notes };
}

/** What holds for a whole condition of the sites, such as its time or genotype, holds for it in the proteome too. */
function bySheet(design: Design, sheet: ProteomeSheet, proteome: Experiment): Omit<ProteomePlan, 'settings'> {
  const present = new Set(proteome.rawFiles.map(({ name }) => name));
  const absent = unique(sheet.assignments.map(({ rawFile }) => rawFile)).filter((name) => !present.has(name));
  if (absent.length > 0)
    fail({
      file: sheet.file,
      message: `The total proteome has no ${listed(absent.map(quoted), 4)}.`,
      remedy: 'Load the sheet that belongs to it.',
    });
  const ofConditions = new Map(
    [...groupBy(design.assignments, ({ condition }) => condition)].map(([name, cells]) => [
      name,
      sharedAttributes(cells),
    ]),
  );
  const isUsed = (cell: SampleCell): boolean =>
    !isBiological(cell) || design.conditions.includes(cell.condition);
  const assignments = sheet.assignments
    .filter(isUsed)
    .map((cell) =>
      isBiological(cell)
        ? { ...cell, attributes: { ...ofConditions.get(cell.condition), ...cell.attributes } }
        : cell,
    );
  const others = unique(
    sheet.assignments.filter((cell) => !isUsed(cell)).map(({ condition }) => quoted(condition)),
  );
  const note = {
    message: `The sites have no condition ${listed(others)}, so the total proteome is analysed without it.`,
    remedy: 'If it is a condition of the sites under another name, correct the sheet.',
  };
  return {
    design: { conditions: design.conditions, paired: sheet.paired, assignments },
    pairs: [],
    notes: others.length > 0 ? [note] : [],
  };
}

/** Fails unless the proteome has every condition that is analysed. */
export function planProteome(
  design: Design,
  settings: Settings,
  sites: Experiment,
  proteome: Experiment,
): ProteomePlan {
  const sheet = settings.proteomeSheet;
  const found = sheet ? bySheet(design, sheet, proteome) : byName(design, sites, proteome);
  const { assignments } = found.design;
  const present = new Set(assignments.map(({ condition }) => condition));
  const lacking = design.conditions.filter((name) => !present.has(name) && !settings.excluded.includes(name));
  if (lacking.length > 0)
    fail({
      file: sheet?.file,
      message: `The total proteome has no sample of ${listed(lacking.map(quoted))}, so the sites cannot be corrected there.`,
      remedy: `${sheet ? 'Name the conditions alike in both sheets.' : GIVE_SHEET} Or leave that condition out (--exclude).`,
    });
  const attributes = attributeNames(assignments);
  const unknown = settings.covariates.filter(({ attribute }) => !attributes.includes(attribute));
  const unadjusted = {
    message: `The total proteome's sheet has no ${listed(unknown.map(({ attribute }) => quoted(attribute)))}, so the proteins are not adjusted for it.`,
    remedy: 'If it matters there too, add the column to that sheet.',
  };
  const inverted = new Set(
    design.assignments.flatMap((cell) => (settings.invertedRatios.includes(cell.rawFile) ? cell.name : [])),
  );
  return {
    ...found,
    design: { ...found.design, conditions: design.conditions.filter((name) => present.has(name)) },
    settings: {
      ...forProteome(settings),
      covariates: settings.covariates.filter((covariate) => !unknown.includes(covariate)),
      invertedRatios: unique(assignments.flatMap(({ name, rawFile }) => (inverted.has(name) ? rawFile : []))),
      // The proteins that the sites are normalised to need not be in the proteome, which has all others to go by.
      normaliseTo: [],
    },
    notes: [...found.notes, ...(unknown.length > 0 ? [unadjusted] : [])],
  };
}

/** A layout of the total proteome's own samples, as the settings keep it. */
export function proteomeSheetOf(file: string, layout: Layout, proteome: Experiment): ProteomeSheet {
  const { assignments, paired } = resolveDesign(layout, proteome);
  // Through JSON, which drops the fields that are undefined, as saving does.
  const stored = JSON.parse(JSON.stringify(assignments)) as SampleCell[];
  return { file, experimentType: proteome.experimentType, assignments: stored, paired };
}
