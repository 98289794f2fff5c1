// Safari cannot store a Blob when it browses privately. There a project's Blobs are stored as their bytes.

import type { Project, ProjectFile } from './project.ts';

type Stored = Blob | ArrayBuffer;

async function mapBlobs(project: Project, change: (blob: Stored) => Promise<Stored>): Promise<Project> {
  const changed = (blob: Blob): Promise<Blob> => change(blob) as Promise<Blob>;
  const changedFile = async (file: ProjectFile): Promise<ProjectFile> => ({
    ...file,
    parts: await Promise.all(file.parts.map(changed)),
  });
  return {
    ...project,
    datasets: await Promise.all(
      project.datasets.map(async (dataset) => ({
        ...dataset,
        files: await Promise.all(dataset.files.map(changedFile)),
      })),
    ),
    nameFiles: await Promise.all(
      project.nameFiles.map(async ({ entries, sequences, substrates, ...file }) => ({
        ...file,
        entries: await changed(entries),
        ...(sequences && { sequences: await changed(sequences) }),
        ...(substrates && { substrates: await changed(substrates) }),
      })),
    ),
  };
}

/** Every edit saves the project, so each Blob's bytes are read only once. */
const bytesByBlob = new WeakMap<Blob, Promise<ArrayBuffer>>();

function bytesOf(blob: Blob): Promise<ArrayBuffer> {
  const bytes = bytesByBlob.get(blob) ?? blob.arrayBuffer();
  bytesByBlob.set(blob, bytes);
  return bytes;
}

/** Only for storing: in spite of its type, the result holds ArrayBuffers in place of Blobs. */
export const withBytes = (project: Project): Promise<Project> =>
  mapBlobs(project, async (blob) => (blob instanceof Blob ? bytesOf(blob) : blob));

export const withBlobs = (project: Project): Promise<Project> =>
  mapBlobs(project, (blob) => Promise.resolve(blob instanceof Blob ? blob : new Blob([blob])));
