import { expect, test } from "vitest";
import { readMessage, slackMessage } from "../../dist/src/slack/read-message.js";

const read = (message) => readMessage(slackMessage.parse(message)).text;
const text = (words, style) => ({ type: "text", text: words, style });
const rich = (...elements) => ({ text: "unused", blocks: [{ type: "rich_text", elements }] });
const section = (...elements) => ({ type: "rich_text_section", elements });
const block = (...elements) => ({ type: "rich_text_preformatted", elements });

test("the plain text loses its links and mentions, and its entities once", () => {
  const sent = '<@UBOT> <!here> p := &amp;T{<http://c.name|c.name>}; &lt;-ch; s := "&amp;lt;" // <https://go.dev>';
  expect(read({ text: sent })).toBe('  p := &T{c.name}; <-ch; s := "&lt;" // https://go.dev');
});

test("a code block comes from the rich text, where nothing is escaped", () => {
  const link = { type: "link", url: "http://c.name", text: "c.name" };
  const message = rich(
    section({ type: "user", user_id: "UBOT" }, text(" look\n")),
    block(text('s := "&amp;" + '), link),
  );
  expect(read(message)).toBe(' look\n```\ns := "&amp;" + c.name\n```');
});

test("a language tag does not become the first line of the code", () => {
  expect(read(rich(block(text("go\nx++"))))).toBe("```go\nx++\n```");
});

test("stars and colons that the client took for markup come back", () => {
  const message = rich(
    section(text("a, b := "), text("p, q", { bold: true }), text(" s[1"), { type: "emoji", name: "x" }),
  );
  expect(read(message)).toBe("a, b := *p, q* s[1:x:");
});

test("a forwarded message counts, and a link's preview does not", () => {
  const attachments = [{ is_share: true, text: "x &amp;= 1" }, { text: "A page about Go" }];
  expect(read({ text: "see", attachments, blocks: null })).toBe("see\nx &= 1");
});
