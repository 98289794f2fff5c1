// What the command's threads do. Each job loads only the code that it needs.

import type { MessagePort } from 'node:worker_threads';
import { attempt } from '../common/problems.ts';
import type { PassSetup } from '../core/input/collector.ts';
import type { ByteRange } from '../core/input/table/source.ts';
import type { CopyJob } from './copy-sender.ts';

interface ReadJob {
  readonly kind: 'read';
  readonly path: string;
  readonly range: ByteRange;
  readonly setup: PassSetup;
}

export type ThreadJob = { readonly kind: 'fit' } | ReadJob | CopyJob;

async function fit(port: MessagePort): Promise<void> {
  const { answerInPlace } = await import('../core/pipeline/steps/summarise/fit-job.ts');
  port.on('message', (job: Uint8Array<ArrayBuffer>) => {
    const answer = answerInPlace(job);
    port.postMessage(answer, [answer.buffer]);
  });
  port.postMessage(null);
}

async function read({ path, range, setup }: ReadJob, port: MessagePort): Promise<void> {
  const [{ readPacked }, { openFile }] = await Promise.all([
    import('../core/input/read.ts'),
    import('./files.ts'),
  ]);
  port.postMessage(await attempt('Reading', async () => readPacked(await openFile(path), { range }, setup)));
}

export async function doJob(job: ThreadJob, port: MessagePort): Promise<void> {
  if (job.kind === 'fit') return fit(port);
  return job.kind === 'read' ? read(job, port) : (await import('./copy-sender.ts')).sendCopies(job, port);
}
