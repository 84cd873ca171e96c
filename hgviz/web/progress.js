// A student's answers, in localStorage. See ui/learn/keeping.py for the other half.
//
// What is stored is offered once to each new session, and nothing is written until it is taken.

import { explainTerms } from "./terms.js";

const KEY = "hgviz-progress";

export default function ({ data: { session, taken, text }, setStateValue }) {
  explainTerms("?page=glossary");
  try {
    const kept = localStorage.getItem(KEY);
    if (kept && !taken && window.hgvizProgressOf !== session)
      return setStateValue("offer", { session, text: kept });
    window.hgvizProgressOf = session;
    // Another tab may have added to it.
    const [stored, own] = [kept, text].map((json) => JSON.parse(json));
    if (stored?.version > own.version) return;
    own.trials = { ...stored?.trials, ...own.trials };
    localStorage.setItem(KEY, JSON.stringify(own));
  } catch (error) {
    // Where storage is refused, the answers still last for as long as the tab is open.
    if (error instanceof SyntaxError) localStorage.setItem(KEY, text);
  }
}
