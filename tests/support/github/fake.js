// A GitHub on loopback. It is plain JavaScript, since bench/ uses it too.
import { createHmac, generateKeyPairSync, randomUUID, verify } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { Repository } from "./repository.js";
import { nextId, ROUTES } from "./routes.js";

const require = createRequire(import.meta.url);
const EXAMPLES = require("@octokit/webhooks-examples");

const SECRET = "the webhook's secret";
const TOKEN = "ghp_aTokenOfAnOrdinaryUser";
const APP_ID = 42;

export const APP_USER = { login: "acme-review[bot]", type: "Bot" };
export const TOKEN_USER = { login: "acme-robot", type: "User" };
export const PERSON = { login: "mona", type: "User" };

export const signatureOf = (body, secret = SECRET) =>
  `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;

const exampleOf = (event, action) => {
  const { examples } = EXAMPLES.find(({ name }) => name === event);
  return structuredClone(examples.find((example) => example.action === action) ?? { ...examples[0], action });
};

/** It is served below /api/v3, as Enterprise Server is. */
export async function startGitHub() {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const repos = new Map();

  function isApp(authorization) {
    const [header, claims, signature] = authorization.replace(/^bearer /i, "").split(".");
    const isSigned =
      signature && verify("sha256", Buffer.from(`${header}.${claims}`), publicKey, Buffer.from(signature, "base64url"));
    return isSigned && JSON.parse(Buffer.from(claims, "base64url")).iss === APP_ID;
  }

  function outsideRepository(line, authorization) {
    if (line === "GET /user")
      return authorization === `token ${TOKEN}` ? [200, TOKEN_USER] : [401, { message: "Bad credentials" }];
    if (!isApp(authorization)) return [401, { message: "A JSON web token could not be decoded" }];
    if (line === "GET /app") return github.app ? [200, github.app] : [404, { message: "Not Found" }];
    const repo = [...repos.values()].find(
      ({ name, installation }) =>
        line === `POST /app/installations/${installation}/access_tokens` ||
        line === `GET /repos/acme/${name}/installation`,
    );
    if (!repo?.isInstalled) return [404, { message: "Not Found" }];
    const expiry = new Date(Date.now() + 3_600_000).toISOString();
    return line.startsWith("GET")
      ? [200, { id: repo.installation }]
      : [201, { token: `ghs_${repo.name}`, expires_at: expiry }];
  }

  function paged([status, body], url) {
    if (!Array.isArray(body) || url.pathname.includes("/contents")) return [status, body];
    const [page, size] = [
      Number(url.searchParams.get("page") ?? 1),
      Math.min(100, url.searchParams.get("per_page") ?? 30),
    ];
    const next = new URL(url);
    next.searchParams.set("page", page + 1);
    return [
      status,
      body.slice((page - 1) * size, page * size),
      page * size < body.length ? { link: `<${next}>; rel="next"` } : {},
    ];
  }

  const server = createServer(async (request, response) => {
    const send = ([status, body, headers]) =>
      response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
    const url = new URL(request.url, origin);
    const body = JSON.parse((await text(request)) || "{}");
    const authorization = request.headers.authorization ?? "";
    const path = decodeURIComponent(url.pathname).replace(/^\/api\/v3/, "");
    const [, name, rest] = /^\/repos\/acme\/([^/]+)([^]*)/.exec(path) ?? [];
    const repo = repos.get(name);
    github.requests++;
    if (github.latencyMs) await new Promise((resolve) => setTimeout(resolve, github.latencyMs));
    if (!repo || rest === "/installation") return send(outsideRepository(`${request.method} ${path}`, authorization));

    const [route, [pattern, handle] = []] =
      Object.entries(ROUTES).find(([, [one]]) => one.test(`${request.method} ${rest}`)) ?? [];
    repo.calls.push({ route, path: rest });
    const user =
      authorization === `token ${TOKEN}`
        ? TOKEN_USER
        : repo.isInstalled && authorization === `token ghs_${name}` && APP_USER;
    if (!user) return send([401, { message: "Bad credentials" }]);
    if (!route || repo.lacks.includes(route)) return send([404, { message: "Not Found" }]);
    const [, parameter] = pattern.exec(`${request.method} ${rest}`);
    const answer = () => paged(handle({ repo, user, body, parameter, query: url.searchParams }), url);
    const at = repo.faults.findIndex((fault) => fault.route === route);
    return at < 0 ? send(answer()) : repo.faults.splice(at, 1)[0].act({ response, answer, send, url });
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const shared = { GITHUB_WEBHOOK_SECRET: SECRET, GITHUB_API_URL: `${origin}/api/v3` };

  const github = {
    appEnv: {
      ...shared,
      GITHUB_APP_ID: String(APP_ID),
      GITHUB_PRIVATE_KEY: privateKey.export({ type: "pkcs1", format: "pem" }),
    },
    tokenEnv: { ...shared, GITHUB_TOKEN: TOKEN },
    app: {
      slug: "acme-review",
      permissions: { contents: "read", pull_requests: "write" },
      events: ["pull_request", "issue_comment"],
    },
    requests: 0,
    latencyMs: 0,

    /** A new repository with pull request 7, from its files at the base and the edits that the head makes. */
    open(base, head, properties = {}) {
      const repo = new Repository(`shop-${repos.size}`, repos.size + 1, base, head);
      repos.set(repo.name, repo);
      return Object.assign(repo, properties);
    },

    close: () => server.close().closeAllConnections(),
  };
  return github;
}

function eventIn(repo, name, action) {
  const payload = exampleOf(name, action);
  Object.assign(payload.repository, { name: repo.name, full_name: `acme/${repo.name}` }).owner.login = "acme";
  return { name, payload: { ...payload, installation: { id: repo.installation } } };
}

export function pullEvent(repo, action) {
  const event = eventIn(repo, "pull_request", action);
  Object.assign(event.payload.pull_request, { number: 7, draft: repo.draft }).head.sha = repo.head;
  Object.assign(event.payload, { number: 7 }, action === "synchronize" && { before: repo.before, after: repo.head });
  return event;
}

/** With `thread`, it is a reply on the diff. */
export function commentEvent(repo, body, { user = PERSON, thread, isOnIssue = false } = {}) {
  const event = eventIn(repo, thread ? "pull_request_review_comment" : "issue_comment", "created");
  const { comment, issue, pull_request: pull, sender } = event.payload;
  Object.assign(comment, { id: nextId(), body, user }, thread && { in_reply_to_id: thread });
  Object.assign(issue ?? pull, { number: 7 }, issue && !isOnIssue && { pull_request: {} });
  Object.assign(sender, user);
  return event;
}

/** Sends a signed webhook. `jobId` is set if it was stored. */
export async function deliver(
  serveUrl,
  { name, payload, delivery = randomUUID() },
  { body = JSON.stringify(payload), headers } = {},
) {
  const response = await fetch(`${serveUrl}/api/github/webhooks`, {
    method: "POST",
    body,
    headers: {
      "content-type": "application/json",
      "x-github-event": name,
      "x-github-delivery": delivery,
      "x-hub-signature-256": signatureOf(body),
      ...headers,
    },
  });
  const answer = await response.text();
  return { status: response.status, text: answer, jobId: /github-\w+/.exec(answer)?.[0] };
}
