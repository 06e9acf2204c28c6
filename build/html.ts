/** A Content-Security-Policy that allows the given sources and nothing else. */
export function policyTag(allowed: Record<string, string>): string {
  const policy = {
    "default-src": "'none'",
    "img-src": "data: blob:",
    ...allowed,
    "base-uri": "'none'",
    "form-action": "'none'",
  };
  const content = Object.entries(policy).map((directive) => directive.join(" "));
  return `<meta http-equiv="Content-Security-Policy" content="${content.join("; ")}">`;
}

/** Puts the policy first in the head, since it binds only what follows it, and the tags last. */
export function withHead(page: string, policy: string, tags: string[]): string {
  return page
    .replace(/<meta charset[^>]*>/i, (charset) => `${charset}\n${policy}`)
    .replace("</head>", () => `${tags.join("\n")}\n</head>`);
}
