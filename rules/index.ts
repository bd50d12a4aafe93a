import { methodSet } from "./method-set/rule.js";
import type { Rule } from "./rule.js";

/** Where two rules report one mistake, the earlier in this list speaks. */
export const rules: readonly Rule[] = [methodSet];
