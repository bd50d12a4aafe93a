/* global document, DOMParser */
// The form works without this. With it, the page is not reloaded, so the code and its undo history stay in the box.
const form = document.querySelector("form");
const code = document.querySelector("#code");
const result = document.querySelector("#result");
const progress = document.querySelector("#progress");

let pending;

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const example = event.submitter?.value;
  pending?.abort();
  const { signal } = (pending = new AbortController());
  progress.textContent = "Reviewing…";
  result.ariaBusy = "true";

  const page = await post(example ? { example } : { code: code.value }, signal);
  if (signal.aborted) return;
  result.ariaBusy = "false";
  const answer = page?.querySelector("#result");
  progress.textContent = answer ? "" : "goreview could not be reached. Try again in a minute.";
  if (!answer) return;

  if (example) code.value = page.querySelector("#code").value;
  result.className = answer.className;
  result.replaceChildren(...answer.childNodes);
  result.focus({ preventScroll: true });
  result.querySelector("h2").scrollIntoView({ block: isBesideTheForm() ? "nearest" : "start" });
});

code.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

document.querySelector("#shortcut").hidden = false;

const isBesideTheForm = () => result.offsetLeft > form.offsetLeft;

async function post(fields, signal) {
  try {
    const response = await fetch("/", { method: "POST", body: new URLSearchParams(fields), signal });
    return new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    return undefined;
  }
}
