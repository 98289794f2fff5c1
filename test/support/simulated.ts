import { existsSync } from 'node:fs';
import { evidenceText } from '../../tools/simulator/maxquant-writer.ts';
import { simulateProteome } from '../../tools/simulator/proteome.ts';

/** A simulated evidence file, with the ids of the proteins that truly change. */
export function simulatedEvidence(study, options = {}) {
  const proteome = simulateProteome({
    seed: 5,
    proteins: 600,
    meanPeptides: 5,
    changedShare: 0.25,
    upShare: 0.5,
    ...options,
  });
  const text = [
    ...evidenceText({ seed: 6, labels: [], identifiedShare: 0.7, proteome, ...study }, { variety: 4 }),
  ].join('');
  return {
    text,
    changed: new Set(proteome.proteins.filter(({ change }) => change !== 0).map(({ id }) => id)),
  };
}

/** A shipped example's files, with the evidence or PSMs first. */
export const exampleFiles = (name) =>
  ['evidence', 'PSMs', 'proteinGroups']
    .map((kind) => `public/test-data/simulated_${name}_${kind}.txt.gz`)
    .filter(existsSync);
