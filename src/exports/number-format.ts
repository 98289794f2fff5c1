// Numbers as the page and the report show them. NaN is an empty cell.

import { isCorrected } from '../core/model/correction.ts';
import type { Comparison } from '../core/model/results.ts';

export function formatFixed(value: number, digits = 2): string {
  return Number.isNaN(value)
    ? ''
    : value
        .toFixed(digits)
        .replace(/^-(?=[0.]*$)/, '')
        .replace('-', '−');
}

export function formatP(p: number): string {
  if (Number.isNaN(p)) return '';
  return p === 0
    ? '< 1e−300'
    : p < 0.001
      ? p.toExponential(1).replace('-', '−')
      : p.toPrecision(p < 0.01 ? 2 : 3);
}

export function formatBytes(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(1)} GB`;
  return bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}

/** A log2 fold change has two decimals. A trend's slope keeps three significant figures, since its size depends on the unit. */
export function formatEffect({ trend }: { readonly trend?: unknown }, value: number): string {
  const digits = trend && value !== 0 ? 2 - Math.floor(Math.log10(Math.abs(value))) : 2;
  return formatFixed(value, Math.max(2, Math.min(12, digits || 0)));
}

/** A row's effect. Among corrected ones, one that is not corrected stands in brackets. */
export function formatShownEffect(comparison: Comparison, row: number): string {
  const text = formatEffect(comparison, comparison.log2fc[row]);
  return text && comparison.correction?.isApplied && !isCorrected(comparison, row) ? `(${text})` : text;
}
