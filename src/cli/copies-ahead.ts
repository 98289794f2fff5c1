// Has a thread begin the data copies for ProteoSign's script as soon as the design is known. They take longer than the analysis.

import { on } from 'node:events';
import { sumOf } from '../common/collections.ts';
import { ProblemError } from '../common/problems.ts';
import type { OutputFile } from '../core/output/files/output-file.ts';
import { type Handover, copyRequest } from '../core/output/r-folder.ts';
import { dataCopies } from '../core/proteosign/script/data-copy.ts';
import { scriptDesign } from '../core/proteosign/script/design.ts';
import type { CopyMessage } from './copy-sender.ts';
import type { DiskFile } from './files.ts';
import { startThread } from './threads.ts';

/** A smaller file is copied in less time than a thread takes to start. */
const LEAST_BYTES = 64 * 2 ** 20;

export interface CopiesAhead {
  readonly copies: Handover['copies'];
  readonly stop: () => void;
}

/** `undefined` if there is no copy to make, or only a small one. */
export function startCopies(handover: Handover): CopiesAhead | undefined {
  if (sumOf(handover.sources.map((source) => source?.size ?? 0)) < LEAST_BYTES) return undefined;
  const design = scriptDesign(handover.plan, handover.dataset);
  const { request } = 'reason' in design ? {} : copyRequest(handover, design);
  if (!request) return undefined;
  const thread = startThread({
    kind: 'copy',
    dataset: request.dataset,
    design: request.design,
    paths: request.sources.map((source) => (source as DiskFile).path),
    proteinGroupsPath: (request.proteinGroups as DiskFile | undefined)?.path,
  });
  const messages = on(thread, 'message') as AsyncIterator<[CopyMessage]>;
  async function* nextFile(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const [message] = (await messages.next()).value as [CopyMessage];
      if (message === null) return;
      if ('problems' in message) throw new ProblemError(message.problems);
      thread.postMessage(message.length);
      yield message;
    }
  }
  // The thread sends each file once, in order. One that is asked for again, to compare it with a file on disk, is made here.
  const here = dataCopies(request);
  const due = ['peptides', 'proteins'];
  const contentOf =
    (name: keyof typeof here): OutputFile['content'] =>
    () =>
      due[0] === name && due.shift() ? nextFile() : here[name]();
  return {
    copies: { peptides: contentOf('peptides'), proteins: contentOf('proteins') },
    stop: () => void thread.terminate(),
  };
}
