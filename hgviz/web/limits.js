// Input that is too large for Streamlit, which would drop the connection or clip its reason.

import { notify } from "./notice.js";

const LONG_PASTE = 1_000_000; // characters. A box that held more would send them with every click.

function refuse(event, words) {
  event.preventDefault();
  event.stopImmediatePropagation();
  notify(`${words} Nothing has changed.`);
}

export default function ({ data: { mostBytes } }) {
  if (window.hgvizLimits) return;
  window.hgvizLimits = true;
  const megabytes = (bytes) => `${Math.ceil(bytes / 1e6).toLocaleString("en")} MB`;
  const files = (event) => {
    notify("");
    const large = [...((event.dataTransfer ?? event.target).files ?? [])].find(
      (file) => file.size > mostBytes,
    );
    if (!large) return;
    const sizes = `${megabytes(large.size)}, and the limit is ${megabytes(mostBytes)}`;
    refuse(event, `${large.name} has ${sizes}. Work on a part of it.`);
    if (event.target.files) event.target.value = "";
    event.target.dispatchEvent(new DragEvent("dragleave", { bubbles: true }));
  };
  const paste = (event) => {
    const text = event.clipboardData.getData("text");
    if (text.length <= LONG_PASTE) return;
    if (!event.target.closest(".st-key-paste")) {
      if (text.length > 10 * LONG_PASTE)
        refuse(event, `That paste has ${megabytes(text.length)}, and this box takes 10 MB.`);
      return;
    }
    // A long hypergraph goes the way of a file, under the name in reading_dialog.py.
    event.preventDefault();
    const [transfer, input] = [new DataTransfer(), document.querySelector(".st-key-opening input")];
    transfer.items.add(new File([text], "pasted text"));
    input.files = transfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  };
  for (const [name, listener] of Object.entries({ change: files, drop: files, paste }))
    addEventListener(name, listener, true);
}
