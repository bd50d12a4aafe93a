export const RACE_RULES = new Set([
  "data-race",
  "receiver-copy-race",
  "map-race",
  "loop-capture",
  "waitgroup-misuse",
  "lazy-init-race",
  "unguarded-access",
]);
