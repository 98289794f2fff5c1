// Keeps the latest output of each step, for as long as its inputs and its settings stay the same.

import type { SettingKey, Settings } from '../model/settings.ts';

export interface Step<Inputs, Key extends SettingKey, Output> {
  /** The settings that it depends on. It is given no others. */
  readonly settings: readonly Key[];
  /** Set if parts of its outdated output can be used again. Otherwise that is let go before the step runs. */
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
  /** A step's output stands in a key by its number, so that the key is short and keeps no memory alive. */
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
