import { expect } from 'chai';
import '../../../src/components/design/row-table.ts';
import { blankRow } from '../../../src/core/design/layout.ts';

const settle = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

async function mount(names) {
  const table = document.createElement('row-table');
  Object.assign(table, { rows: names.map(blankRow), fields: ['condition', 'biorep', 'techrep', 'fraction'] });
  table.addEventListener('rows-change', ({ detail }) => (table.rows = detail.rows));
  document.body.replaceChildren(table);
  await table.updateComplete;
  const find = (label) => table.querySelector(`[aria-label="${label}"]`);
  return {
    table,
    find,
    shown: () => [...table.querySelectorAll('tbody th')].map((cell) => cell.textContent.trim()),
    async click(target, options) {
      const element =
        typeof target === 'string'
          ? [...table.querySelectorAll('button')].find((button) =>
              button.textContent.trim().startsWith(target),
            )
          : target;
      element.dispatchEvent(new MouseEvent('click', { bubbles: true, ...options }));
      await settle();
    },
    async enter(label, value, type = 'change') {
      find(label).value = value;
      find(label).dispatchEvent(new Event(type, { bubbles: true }));
      await settle();
    },
  };
}

describe('row-table', () => {
  before(async () => {
    const sheets = ['base', 'controls', 'tables'].map(async (name) =>
      new CSSStyleSheet().replace(await (await fetch(`/src/styles/${name}.css`)).text()),
    );
    document.adoptedStyleSheets = await Promise.all(sheets);
  });

  it('sorts in natural order, and rows stay put while they are edited', async () => {
    const { click, shown, enter } = await mount(['run10', 'run2', 'run1']);
    await click('Raw file');
    expect(shown()).to.eql(['run1', 'run2', 'run10']);
    await click('Condition');
    await enter('Condition of run10', 'Z');
    expect(shown()).to.eql(['run10', 'run2', 'run1']);
  });

  it('selects a range with Shift, and numbers it in the order shown', async () => {
    const { table, click, find } = await mount([...'abcd']);
    await click('Raw file');
    await click('Raw file');
    await click(find('Select d'));
    await click(find('Select b'), { shiftKey: true });
    await click('Number biological');
    expect(table.rows.map(({ biorep }) => biorep)).to.eql([null, 3, 2, 1]);
  });

  it('leaves alone the selected rows that the filter hides', async () => {
    const { table, click, enter } = await mount(['wt1', 'ko1']);
    await click('Select all');
    await enter('Filter raw files', 'KO', 'input');
    await click('Mark unused');
    expect(table.rows.map(({ used }) => used)).to.eql([true, false]);
  });

  it('refuses a wrong cell in words, and shows the value that holds', async () => {
    const { table, enter, find } = await mount(['a']);
    await enter('Biological replicate of a', '2');
    await enter('Biological replicate of a', 'two');
    expect(table.querySelector('[role=alert]').textContent).to.contain(
      '“two” is not a biological replicate number',
    );
    expect(find('Biological replicate of a').value).to.equal('2');
  });

  it('has a visible control for every action of its context menu', async () => {
    const { table } = await mount(['a']);
    table.querySelector('tbody th').dispatchEvent(new MouseEvent('contextmenu', { bubbles: true }));
    await settle();
    const texts = (selector) =>
      [...table.querySelectorAll(selector)].map((button) =>
        button.textContent.trim().replace(/^Assign.*/s, 'Assign'),
      );
    expect(texts('.menu button')).to.have.length(10);
    expect(texts('.toolbar button, .assign button')).to.have.members(texts('.menu button'));
  });

  it('renders only the rows in view of 2,000, and scrolls to the last', async () => {
    const { table, shown, click } = await mount(Array.from({ length: 2000 }, (_, at) => `run${at + 1}`));
    expect(shown().length).to.be.below(100);
    const scroller = table.querySelector('.table-scroll');
    scroller.scrollTop = scroller.scrollHeight;
    await settle();
    expect(shown().at(-1)).to.equal('run2000');
    expect(table.querySelector('tbody tr[aria-rowindex]').offsetHeight).to.equal(34);
    await click('Select all');
    await click('Number biological');
    expect(table.rows.at(-1).biorep).to.equal(2000);
  });
});
