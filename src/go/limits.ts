/** Levels of nested syntax. Real code stays below 100; the analysis recurses once or more per level. */
export const MAX_NESTING = 400;

/** Parses that one source may spend on finding its broken statements. */
export const MAX_REPAIR_PARSES = 3000;
