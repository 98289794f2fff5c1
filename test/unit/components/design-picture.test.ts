import { expect } from 'chai';
import { render } from 'lit';
import { designPicture } from '../../../src/components/design/design-picture.ts';

const cell = (condition, biorep, techrep = 1) => ({
  rawFile: `${condition} ${biorep} ${techrep}`,
  label: '',
  condition,
  biorep,
  techrep,
  fraction: 1,
});

function boxesOf(assignments) {
  const holder = document.createElement('div');
  render(designPicture({ assignments, conditions: ['A', 'B'], paired: false }), holder);
  return [...holder.querySelectorAll('.sample')].map((box) =>
    `${box.classList[1] ?? ''} ${box.textContent.trim()}`.trim(),
  );
}

describe('the picture of a design', () => {
  it('marks a missing, a doubled and an unusual sample', () => {
    const first = [1, 2, 3, 4].map((biorep) => cell('A', biorep));
    const boxes = boxesOf([
      ...first,
      cell('B', 1),
      cell('B', 1),
      cell('B', 3),
      cell('B', 3, 2),
      cell('B', 4),
    ]);
    expect(boxes).to.eql(['✓', '✓', '✓', '✓', 'doubled twice', 'missing missing', 'odd 2×1', '✓']);
  });

  it('misses nothing where 200 unpaired samples are numbered straight through', () => {
    const boxes = boxesOf(Array.from({ length: 200 }, (_, at) => cell(at % 3 ? 'A' : 'B', at + 1)));
    expect(boxes).to.eql(Array(200).fill(''));
  });
});
