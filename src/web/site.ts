import type { HttpHandler } from "../../jobs/adapter.js";
import { allExplanations } from "../review/explanations.js";
import { assetRoutes } from "./assets.js";
import { byMethod, sendPage } from "./respond.js";
import { explanationPath } from "./views/explanations.js";
import type { Html } from "./views/html.js";

/** They need the rules, which bring the whole analysis with them, so the start does not wait for them. */
const views = () => import("./views/rule-pages.js");

/** What is the same for every visitor. It is served even with the try-it page off. */
export function siteRoutes({ hasPage }: { hasPage: boolean }): Record<string, HttpHandler> {
  const page = (title: string, view: () => Promise<Html>): HttpHandler => {
    let body: Html | undefined;
    return byMethod({
      async GET(_, response) {
        body ??= await view();
        sendPage(response, 200, { title: `${title} · goreview`, section: "rules", hasPage, body });
      },
    });
  };
  const explanations = allExplanations();
  const routes: Record<string, HttpHandler> = {
    "/rules": page("Explanations", async () => (await views()).indexView(explanations)),
  };
  for (const explanation of explanations)
    routes[explanationPath(explanation.id)] = page(explanation.title.replaceAll("`", ""), async () =>
      (await views()).explanationView(explanation),
    );
  return { ...routes, ...assetRoutes() };
}
