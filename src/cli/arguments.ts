import { type ParseArgsConfig, parseArgs } from 'node:util';
import { type Problem, describeProblem, fail } from '../common/problems.ts';

export function usageError(message: string): never {
  fail({ message, remedy: 'See proteosign --help.' });
}

type Options = NonNullable<ParseArgsConfig['options']>;

/** The kinds of flag: with a value, with a value and repeatable, and with none. */
export const TEXT = { type: 'string' } as const;
export const TEXTS = { type: 'string', multiple: true } as const;
export const SWITCH = { type: 'boolean' } as const;

/** What `parseArguments` finds for these flags. */
export type FlagValues<Flags extends Options> = ReturnType<typeof parseArguments<Flags>>['values'];

export function parseArguments<Flags extends Options>(
  args: string[],
  options: Flags,
): ReturnType<typeof parseArgs<{ options: Flags; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    usageError(`${(error as Error).message.split(/\.\s|\n/, 1)[0]}.`);
  }
}

export function warn(warnings: readonly Problem[]): void {
  for (const warning of warnings) console.error(`Warning: ${describeProblem(warning)}`);
}
