// Saves a file that took a while to make, as soon as it has come.

export default function ({ data: { name, text, token }, parentElement }) {
  if (parentElement.delivered === token) return;
  parentElement.delivered = token;
  const href = URL.createObjectURL(new Blob([text], { type: "text/html" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
