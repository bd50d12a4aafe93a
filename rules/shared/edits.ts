import { textOf, type Expr, type Span } from "../../src/go/index.js";
import type { SpanEdit } from "../rule.js";

export const insertBefore = (span: Span, text: string): SpanEdit => ({
  at: { source: span.source, pos: span.pos, end: span.pos },
  text,
});

export const insertAfter = (span: Span, text: string): SpanEdit => ({
  at: { source: span.source, pos: span.end, end: span.end },
  text,
});

export const replace = (span: Span, text: string): SpanEdit => ({ at: span, text });

/** `&x` for `x`, and `p` for `*p`. */
export const takeAddress = (expr: Expr): SpanEdit =>
  expr.kind === "star" ? replace(expr, textOf(expr.operand)) : insertBefore(expr, "&");
