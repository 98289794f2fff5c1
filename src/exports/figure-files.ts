// A figure as an SVG, PNG or PDF file.

import type { FigureStyle } from '../core/output/project/display.ts';
import type { Figure } from '../figures/figure.ts';
import { drawStandalone, svgText } from './standalone.ts';

export const FIGURE_FORMATS = ['svg', 'png', 'pdf'] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** 288 dots an inch. */
const PNG_SCALE = 3;

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width * PNG_SCALE,
    height: image.height * PNG_SCALE,
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new RangeError('the picture is too large')))),
  );
}

export async function figureFile(
  figure: Figure,
  subject: string | undefined,
  format: FigureFormat,
  style?: FigureStyle,
): Promise<Blob> {
  const { svg } = drawStandalone(figure, subject, style);
  if (format === 'pdf') return (await import('./pdf.ts')).toPdf(svg);
  const blob = new Blob([svgText(svg)], { type: 'image/svg+xml' });
  return format === 'png' ? toPng(blob) : blob;
}
