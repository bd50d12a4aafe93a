// The form that `/goreview` opens when it has no code.
import type { types } from "@slack/bolt";
import { z } from "zod";

const MAX_INPUT_LENGTH = 3000;
const CODE_BLOCK = "code";

/** A submission does not say where the form was opened, so the form carries that. */
const origin = z.object({ channel: z.string(), responseUrl: z.string() });

type Origin = z.infer<typeof origin>;

const plain = (text: string): types.PlainTextElement => ({ type: "plain_text", text });

export const formView = (from: Origin): types.ModalView => ({
  type: "modal",
  callback_id: "review_form",
  private_metadata: JSON.stringify(from),
  title: plain("Review Go code"),
  submit: plain("Review"),
  blocks: [
    {
      type: "input",
      block_id: CODE_BLOCK,
      label: plain("Go code, or a Playground link"),
      hint: plain("Only you see the answer. Past the limit of 3,000 characters, send goreview a file instead."),
      element: { type: "plain_text_input", action_id: "code", multiline: true, max_length: MAX_INPUT_LENGTH },
    },
  ],
});

export const submittedView = z.object({
  id: z.string().optional(),
  private_metadata: z.string(),
  state: z.object({ values: z.record(z.string(), z.record(z.string(), z.object({ value: z.string().nullish() }))) }),
});

export function readForm(view: z.infer<typeof submittedView>): Origin & { text: string } {
  const [input] = Object.values(view.state.values).flatMap((block) => Object.values(block));
  return { ...origin.parse(JSON.parse(view.private_metadata)), text: input?.value ?? "" };
}

/** Keeps the form open, with the code still in it. */
export const formError = (message: string): object => ({
  response_action: "errors",
  errors: { [CODE_BLOCK]: message },
});
