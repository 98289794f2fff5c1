// What the command's threads do. Each job loads only the code that it needs.

import type { MessagePort } from 'node:worker_threads';
import type { CopyJob } from './copy-sender.ts';

export type ThreadJob = { readonly kind: 'fit' } | CopyJob;

async function fit(port: MessagePort): Promise<void> {
  const { answerInPlace } = await import('../core/pipeline/steps/summarise/fit-job.ts');
  port.on('message', (job: Uint8Array<ArrayBuffer>) => {
    const answer = answerInPlace(job);
    port.postMessage(answer, [answer.buffer]);
  });
  port.postMessage(null);
}

export async function doJob(job: ThreadJob, port: MessagePort): Promise<void> {
  return job.kind === 'fit' ? fit(port) : (await import('./copy-sender.ts')).sendCopies(job, port);
}
