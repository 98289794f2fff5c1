// Drives the built app as a user would: by the names of its controls.

import { readFile } from 'node:fs/promises';
import { BlobReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';

export class Wizard {
  /** Everything that the page logged as an error. */
  errors = [];

  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
  }

  button(name, within = this.page) {
    return within.getByRole('button', { name, exact: typeof name === 'string' });
  }

  /** A radio button or checkbox. */
  choice(name) {
    return this.page.getByRole('radio', { name }).or(this.page.getByRole('checkbox', { name }));
  }

  click(name, within) {
    return this.button(name, within).click();
  }

  /** Waits for the text to be on the page, and returns all the text of the element that has it. */
  async see(text) {
    return (await this.page.getByText(text).first().innerText()).replace(/\s+/g, ' ');
  }

  async text(selector) {
    return (await this.page.locator(selector).first().innerText()).replace(/\s+/g, ' ').trim();
  }

  async choose(button, files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.click(button)]);
    await chooser.setFiles(files);
  }

  /** As from the desktop. */
  async drop(files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 680, y: 300, data });
  }

  async addFiles(files) {
    await this.choose('Choose files', files);
    await this.page.locator('files-step .item-list li, files-step .message.error').first().waitFor();
    await this.page.locator('files-step progress').first().waitFor({ state: 'detached' });
  }

  async goTo(step) {
    await this.page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name: step }).click();
    await this.page.locator(`${step.toLowerCase()}-step h1`).waitFor();
  }

  async loadSheet(path) {
    await this.choose('Load sheet', path);
    await this.page.locator('button[title="Undo: load the sheet"]').waitFor();
  }

  /** Selects these rows of a table and assigns them what is given, by field name. */
  async assign(names, values, table = 'Raw files') {
    const card = this.page.getByRole('region', { name: table, exact: true });
    await this.click('Select none', card);
    for (const name of names) await card.getByLabel(`Select ${name}`, { exact: true }).check();
    for (const input of await card.locator('.assign input').all())
      await input.fill(String(values[await input.getAttribute('name')] ?? ''));
    await this.click(/^Assign to/, card);
  }

  async type(label, text) {
    const cell = this.page.getByLabel(label, { exact: true });
    await cell.fill(String(text));
    await cell.press('Tab');
  }

  async paste(label, text) {
    await this.page.getByLabel(label, { exact: true }).evaluate((input, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  /** Renames one condition, or merges several. */
  async name(conditions, name) {
    const panel = this.page.locator('conditions-panel');
    for (const condition of conditions) await panel.getByLabel(condition, { exact: true }).check();
    await this.click(conditions.length > 1 ? 'Merge…' : 'Rename…');
    await this.page.getByLabel('Name of the condition').fill(name);
    await this.page.keyboard.press('Enter');
    await panel.locator('strong', { hasText: name }).waitFor();
  }

  async run() {
    await this.click('Run analysis');
    await this.results();
  }

  results() {
    return this.page.locator('results-overview .answer > figure-card svg').first().waitFor();
  }

  /** From the first screen to the results, with a design sheet. */
  async analyse(files, sheet) {
    await this.addFiles(files);
    await this.goTo('Design');
    await this.loadSheet(sheet);
    await this.goTo('Parameters');
    await this.run();
  }

  async openExample(description) {
    await this.click('Try an example');
    await this.click(`Open ${description}`);
    await this.see('Ready to analyse');
  }

  /** Scrolls to every figure of the tab, which is when it is drawn. */
  async drawAll() {
    await this.page.locator('figure-card').first().waitFor();
    for (const card of await this.page.locator('figure-card').all()) {
      await card.scrollIntoViewIfNeeded();
      await card.locator('svg').waitFor();
    }
  }

  async download(button, within) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download', { timeout: 120_000 }),
      this.click(button, within),
    ]);
    const path = await download.path();
    const bytes = await readFile(path);
    return { name: download.suggestedFilename(), path, bytes, text: bytes.toString() };
  }

  saved() {
    return this.page.getByText('Saved on this computer').waitFor();
  }
}

/** An archive's members by path. */
export async function unzip(bytes) {
  const members = {};
  for (const entry of await new ZipReader(new BlobReader(new Blob([bytes])), {
    useWebWorkers: false,
  }).getEntries()) {
    members[entry.filename] = Buffer.from(
      await entry.getData(new Uint8ArrayWriter(), { checkSignature: true }),
    );
  }
  return members;
}
