import { cpus, loadavg, totalmem } from "node:os";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In milliseconds. */
export function timeOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const machine = () =>
  `${cpus().length} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)}`;
