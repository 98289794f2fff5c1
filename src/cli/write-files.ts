import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type OutputFile, outputChunks } from '../core/table/output.ts';
import { onDisk } from './files.ts';

/** Writes all files under temporary names first, so that a failure leaves what was there, even an input of the same name. */
export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  onProgress?: (share: number) => void,
): Promise<void> {
  const written: [temporary: string, path: string][] = [];
  try {
    for (const file of files) {
      const path = join(folder, file.path);
      const temporary = `${path}.${process.pid}.part`;
      await onDisk(dirname(path), async () => {
        await mkdir(dirname(path), { recursive: true });
        const handle = await open(temporary, 'w');
        written.push([temporary, path]);
        try {
          for await (const chunk of outputChunks(file)) {
            onProgress?.((written.length - 1) / files.length);
            await handle.writeFile(chunk);
          }
        } finally {
          await handle.close();
        }
      });
    }
    for (const [temporary, path] of written) await onDisk(path, () => rename(temporary, path));
  } finally {
    await Promise.all(written.map(([temporary]) => rm(temporary, { force: true })));
  }
}
