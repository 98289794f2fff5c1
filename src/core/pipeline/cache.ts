// Keeps the latest output of each step, for as long as its inputs and its settings stay the same.

import type { SettingKey, Settings } from '../model/settings.ts';

export interface Step<Inputs, Key extends SettingKey, Output> {
  /** The settings that it depends on. It is given no others. */
  readonly settings: readonly Key[];
  /** Set if `run` can reuse parts of its previous output. Otherwise that output is released first, to save memory. */
  readonly usesOutdated?: boolean;
  /** It must change neither its inputs nor anything that it has returned. */
  readonly run: (
    inputs: Inputs,
    settings: Pick<Settings, Key>,
    outdated?: Output,
  ) => Output | Promise<Output>;
}

export const step = <Inputs, Key extends SettingKey, Output>(
  settings: readonly Key[],
  run: Step<Inputs, Key, Output>['run'],
): Step<Inputs, Key, Output> => ({ settings, run });

export class StepCache {
  private readonly entries = new Map<object, { key: string; output: unknown }>();
  /**
   * Each output gets a serial number, which stands for it in later steps' keys. That keeps them short, and holds no
   * output in memory.
   */
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  /** Each input is the output of a step, a plain value, or a function, which is no part of the key. */
  async run<Inputs extends object, Key extends SettingKey, Output extends object>(
    step: Step<Inputs, Key, Output>,
    inputs: NoInfer<Inputs>,
    all: Settings,
  ): Promise<Output> {
    const settings = Object.fromEntries(step.settings.map((key) => [key, all[key]])) as Pick<Settings, Key>;
    const key = JSON.stringify([
      Object.values(inputs).map((input: object) => this.numbers.get(input) ?? [input]),
      settings,
    ]);
    if (this.entries.get(step)?.key === key) return this.entries.get(step)?.output as Output;
    const outdated = step.usesOutdated ? (this.entries.get(step)?.output as Output | undefined) : undefined;
    this.entries.delete(step);
    const output = await step.run(inputs, settings, outdated);
    if (!this.numbers.has(output)) this.numbers.set(output, ++this.count);
    this.entries.set(step, { key, output });
    return output;
  }
}
