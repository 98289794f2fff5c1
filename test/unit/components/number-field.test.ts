import { expect } from 'chai';
import '../../../src/components/shared/number-field.ts';
import { parseSetting } from '../../../src/core/design/setting-values.ts';

describe('number-field', () => {
  it('takes a decimal comma, keeps the text as typed, and says when the last valid value holds', async () => {
    const field = Object.assign(document.createElement('number-field'), {
      label: 'P threshold',
      value: 0.05,
      parse: (text, what) => parseSetting('pThreshold', text, what),
    });
    field.addEventListener('number', ({ detail }) => (field.value = detail));
    document.body.replaceChildren(field);
    await field.updateComplete;
    const input = field.querySelector('input');
    const type = async (text) => {
      input.value = text;
      input.dispatchEvent(new Event('input'));
      await new Promise((resolve) => setTimeout(resolve));
    };

    await type('0,01');
    expect([field.value, input.value, input.ariaInvalid]).to.eql([0.01, '0,01', 'false']);
    await type('5');
    expect([field.value, input.ariaInvalid]).to.eql([0.01, 'true']);
    expect(field.textContent).to.contain('Until then, 0.01 is used');
    field.value = 0.2;
    await field.updateComplete;
    expect([input.value, input.ariaInvalid]).to.eql(['0.2', 'false']);
  });
});
