// Asks the coordinator, with the token that this tab keeps.

class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export async function api(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`api/${path}`, { ...options, cache: "no-store", headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? `The coordinator answered ${response.status}.`);
}

export const explain = error => error instanceof Refusal ? error.message : "The coordinator does not answer.";
