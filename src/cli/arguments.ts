import { type ParseArgsConfig, parseArgs } from 'node:util';
import { type Problem, describeProblem, fail } from '../common/problems.ts';

export function usageError(message: string): never {
  fail({ message, remedy: 'See proteosign --help.' });
}

type Options = NonNullable<ParseArgsConfig['options']>;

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
