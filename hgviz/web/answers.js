// A reader's answers to a handout's exercises, in localStorage. Where that is refused, they last
// until the file is closed.

const STORAGE_KEY = "hgviz-handout";
const STORAGE_VERSION = 1;

function storedAnswers() {
  try {
    const { version, steps } = JSON.parse(localStorage.getItem(STORAGE_KEY));
    return version === STORAGE_VERSION ? { ...steps } : {};
  } catch {
    return {};
  }
}

const answers = storedAnswers();

// For a step's address: the options `chosen`, the number `typed`, and whether it is `solved`.
export const answersTo = (place) => answers[place] ?? {};

export function keepAnswers(place, changes) {
  Object.assign(answers, storedAnswers(), { [place]: { ...answersTo(place), ...changes } });
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: STORAGE_VERSION, steps: answers }));
  } catch {}
}
