// MaxQuant's evidence.txt: a row for each precursor feature in each raw file.

import { peptideOf, proteinReader, rawFileColumn, textOf, wholeNumber } from '../../cells.ts';
import { type Format, type Quantity, type Recipe, interpreted, labelFree } from '../../format.ts';
import type { Header } from '../../table/header.ts';
import { parseTypedNumber } from '../../table/numbers.ts';
import {
  COLUMNS,
  METABOLIC_LABELS,
  USE_ORIGINAL,
  dropByFlags,
  flagColumns,
  flagWarnings,
  nameColumns,
} from './columns.ts';
import { evidenceSites } from './sites.ts';

function evidenceQuantities(header: Header): Quantity[] {
  const quantities: Quantity[] = [];
  const corrected = header.matching(/^reporterintensitycorrected(\d+)$/);
  const reporters = corrected.length > 0 ? corrected : header.matching(/^reporterintensity(\d+)$/);
  if (reporters.length > 1) {
    reporters.sort((a, b) => Number(a.part) - Number(b.part));
    quantities.push({
      type: 'IL',
      labels: reporters.map(({ part }) => part),
      columns: reporters.map(({ column }) => column),
    });
  }
  const labels = METABOLIC_LABELS.filter((label) => header.has([`Intensity ${label}`]));
  const columnOf = (label: string): number => header.find([`Intensity ${label}`]);
  if (labels.length > 1) quantities.push({ type: 'L', labels, columns: labels.map(columnOf) });
  else if (quantities.length === 0 && header.has(['Ratio H/L'])) {
    header.need([labels[0] === 'L' ? 'Intensity H' : 'Intensity L'], USE_ORIGINAL);
  }
  if (quantities.length === 0 || header.has(COLUMNS.intensity))
    quantities.push(labelFree([header.need(COLUMNS.intensity, USE_ORIGINAL)]));
  return quantities;
}

/** An ISO-MSMS row saw one isotope pattern; whatever stands in its other channels was re-quantified, not detected. */
function metabolicState(header: Header): Recipe['state'] {
  const key = { type: header.find(COLUMNS.type), state: header.find(COLUMNS.labelingState) };
  return interpreted(key, {}, ({ type, state }) =>
    type.toUpperCase() === 'ISO-MSMS' && textOf(state) ? { channel: parseTypedNumber(state) ?? -1 } : {},
  );
}

export const evidence: Format = {
  name: 'evidence',
  kind: 'evidence',
  level: 'precursor',
  files: [/^evidence\./i],
  recognises: (header) =>
    header.has([...COLUMNS.razorProtein, ...COLUMNS.leadingProteins]) &&
    header.has([...COLUMNS.rawFile, ...COLUMNS.modifiedSequence]) &&
    !header.has(['Localization prob']),
  siteColumns: evidenceSites,
  recipe({ header, choices }) {
    const warnings = flagWarnings(header);
    const proteinOf = proteinReader(warnings);
    const quantities = evidenceQuantities(header);
    const sequence = header.need(COLUMNS.sequence, USE_ORIGINAL);
    const key = {
      sequence,
      modified: header.need(COLUMNS.modifiedSequence, USE_ORIGINAL),
      charge: header.need(COLUMNS.charge, USE_ORIGINAL),
      protein: header.need([...COLUMNS.razorProtein, ...COLUMNS.leadingProteins], USE_ORIGINAL),
      // Either column lists one entry for each protein group that the peptide belongs to.
      groups: header.need([...COLUMNS.groupIds, ...COLUMNS.leadingProteins], USE_ORIGINAL),
      ...flagColumns(header),
    };
    const isMetabolic = quantities[0].type === 'L';
    const hasGroupIds = header.has(COLUMNS.groupIds);
    return {
      rawFiles: rawFileColumn(
        header,
        header.need(COLUMNS.rawFile, USE_ORIGINAL),
        header.find(COLUMNS.experiment),
        header.find(COLUMNS.fraction),
      ),
      identity: interpreted(key, nameColumns(header), (cells) => {
        const { gene, description, fasta } = cells;
        const protein = proteinOf({ id: textOf(cells.protein), gene, description, fasta });
        const isShared = cells.groups.includes(';');
        return {
          protein,
          peptide: peptideOf(cells.sequence, header.names[sequence]),
          precursor: `${cells.modified || cells.sequence}/${wholeNumber(cells.charge)}`,
          group: hasGroupIds && !isShared ? wholeNumber(cells.groups) : undefined,
          dropped: dropByFlags(protein.id, cells) ?? (isShared ? 'shared' : undefined),
        };
      }),
      state: isMetabolic && !choices.requantified ? metabolicState(header) : undefined,
      quantities,
      quantity: { name: 'Intensity', normalised: 'no', hasRaw: false },
      offers: isMetabolic ? ['razor', 'requantified'] : ['razor'],
      warnings,
    };
  },
};
