import { parentPort, workerData } from 'node:worker_threads';
import { describeProblem, problemsOf } from '../common/problems.ts';
import { VERSION } from '../common/version.ts';
import { HELP } from './help.ts';
import type { ThreadJob } from './thread-jobs.ts';

async function main(args: string[]): Promise<void> {
  if (parentPort) return (await import('./thread-jobs.ts')).doJob(workerData as ThreadJob, parentPort);
  const [command, ...rest] = args;
  if (command === 'help' || args.includes('--help') || args.includes('-h'))
    return void process.stdout.write(HELP);
  if (command === '--version') return console.log(VERSION);
  if (command === 'inspect') return (await import('./inspect.ts')).inspect(rest);
  if (command === 'design') return (await import('./design.ts')).design(rest);
  if (command === 'run') return (await import('./run.ts')).run(rest);
  if (command === 'db') return (await import('./db.ts')).db(rest);
  return (await import('./serve.ts')).serve(command === 'serve' ? rest : args);
}

// A reader such as `head` may stop listening early.
process.stdout.on('error', () => undefined);

main(process.argv.slice(2)).catch((error: unknown) => {
  for (const problem of problemsOf(error, 'The command')) console.error(`Error: ${describeProblem(problem)}`);
  process.exitCode = 1;
});
