// Talking to the server. Addresses are relative, so each carries the token.

const GONE =
  "The app is not answering. Start it again with `evapflow app`, and open the new address: " +
  "the edits that you made while it ran are kept.";

export class Refusal extends Error {
  constructor(status, details) {
    super(details.message);
    Object.assign(this, { status, details });
  }
}

async function post(address, body, options = {}) {
  const reply = await fetch(address, { method: "POST", body, ...options }).catch(() => {
    throw new Refusal(0, { message: GONE });
  });
  const isJson = reply.headers.get("content-type")?.includes("json");
  if (reply.ok) return reply.json();
  if (isJson) throw new Refusal(reply.status, await reply.json());
  const fault = "The app met a fault of its own. Its terminal has the details.";
  throw new Refusal(reply.status, { message: reply.status === 500 ? fault : await reply.text() });
}

export const api = (action, data = {}, options) =>
  post(`api/${action}`, JSON.stringify(data), options);

export const upload = (file) => post(`upload?name=${encodeURIComponent(file.name)}`, file);
