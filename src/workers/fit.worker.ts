// One of the analysis worker's threads for the weighted fit. It holds no data, so it starts quickly.

import { answerInPlace } from '../core/pipeline/steps/summarise/fit-job.ts';

addEventListener('message', ({ data }: MessageEvent<Uint8Array<ArrayBuffer>>) => {
  const answer = answerInPlace(data);
  postMessage(answer, { transfer: [answer.buffer] });
});
// Says that the thread is ready for jobs.
postMessage(null);
