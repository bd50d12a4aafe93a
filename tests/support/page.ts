/** Sends the try-it page's form. `text` is the review's words, without the markup. */
export async function postPaste({ url }, code, { fields = {}, headers = {} } = {}) {
  const response = await fetch(url, { method: "POST", body: new URLSearchParams({ code, ...fields }), headers });
  const markup = await response.text();
  const review = markup.slice(markup.indexOf('<section id="result"'));
  const text = review.replace(/<[^>]*>/g, "").replace(/\s+/g, " ");
  return { status: response.status, headers: response.headers, markup, text };
}
