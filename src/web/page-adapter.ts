import { z } from "zod";
import type { Adapter } from "../../jobs/adapter.js";
import { withPlayground } from "../intake/playground.js";
import { leaveAnswer } from "./answers.js";
import { tryItRoute, type PagePayload } from "./try-it.js";
import { problemView, reviewView } from "./views/review.js";

interface PageOptions {
  trustedProxies: number;
  playgroundUrl?: string | undefined;
}

/** To the queue, the try-it page is one more platform. */
export const pageAdapter = ({ trustedProxies, playgroundUrl }: PageOptions): Adapter<PagePayload> => ({
  payload: z.object({ v: z.literal(1), code: z.string() }),

  receive: (receiver) => Promise.resolve({ routes: { "/": tryItRoute(receiver, trustedProxies) } }),

  async process({ code }, { id, analysis, records, signal }) {
    const paste = await withPlayground({ name: "paste.go", text: code }, { url: playgroundUrl, signal });
    const review = await analysis.reviewPaste(paste, { hints: true });
    await leaveAnswer(records, id, { status: 200, view: reviewView(review) });
  },

  giveUp: (_, { message }, { id, records }) => leaveAnswer(records, id, { status: 500, view: problemView(message) }),

  check: () => Promise.resolve([{ status: "ok", message: "the try-it page is on" }]),
});
