// One quiet line for what was guessed or set aside.
import { el, find } from "./dom.js";
import { sceneChanged } from "./session.js";

export function startNotices() {
  sceneChanged.on(({ notices }) => {
    const texts = [...new Set(notices.map((notice) => notice.text))];
    find("#notices").replaceChildren(...texts.map((text) => el("p", {}, text)));
  });
}
