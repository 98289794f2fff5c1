import { isMainThread } from 'node:worker_threads';
import { describeProblem, problemsOf } from '../common/problems.ts';
import { VERSION } from '../common/version.ts';
import { HELP } from './help.ts';

async function main(args: string[]): Promise<void> {
  if (!isMainThread) return (await import('./threads.ts')).serveAsThread();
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
