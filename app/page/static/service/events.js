// Follows a run through its server-sent events, and connects again when the service was away.

import { request } from "./api.js";

const RETRY_MS = 2000;

export const hasEnded = (run) => !["queued", "running"].includes(run.status);
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Whether a failure is one that trying again may cure. */
export const isPassing = (error) => error instanceof TypeError || error.status === 0 || error.status >= 500;

/** Yields the run on each change until it has ended, and null whenever the connection is lost. */
export async function* follow(runId, signal) {
  for (;;) {
    try {
      for await (const run of events(await request(`v1/runs/${runId}/events`, { signal }))) {
        yield run;
        if (hasEnded(run)) return;
      }
    } catch (error) {
      if (!isPassing(error)) throw error;
      yield null;
    }
    await pause(RETRY_MS);
  }
}

async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice(5));
  }
}
