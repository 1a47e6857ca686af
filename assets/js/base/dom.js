/**
 * Make an element. Strings become text nodes, so users' labels are never read as markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean>} [attributes]
 * @param {(Node | string)[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * A label for a narrow place. In “question: answer” the question is cut short first, since the
 * answer tells the label from its neighbours.
 * @param {string} label
 */
export function narrowLabel(label) {
  const parts = label.match(/^(.{12,}(?:: | \/ ))(.+)$/s)?.slice(1);
  if (!parts) return el("span", {}, label);
  return el("span", { class: "fitted" }, ...parts.map((part) => el("span", {}, part)));
}

/**
 * Find an element that must exist.
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function find(selector, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`The page has no ${selector}`);
  return element;
}

/**
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function findAll(selector, root = document) {
  return /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);
}

/**
 * The nearest match at or above an event's target.
 * @param {Event} event
 * @param {string} selector
 */
export function closest(event, selector) {
  const match = event.target instanceof Element ? event.target.closest(selector) : null;
  return match instanceof HTMLElement ? match : null;
}

/**
 * Resolves once Dash has rendered the element.
 * @param {string} selector
 * @returns {Promise<void>}
 */
export function rendered(selector) {
  return new Promise((resolve) => {
    const check = () => {
      if (!document.querySelector(selector)) return;
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(document.body, { childList: true, subtree: true });
    check();
  });
}

/**
 * Offer a file for saving.
 * @param {Blob} content
 * @param {string} name
 */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Set the text only if it has changed, since every write costs a layout.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  const node = element.firstChild;
  if (node instanceof Text && !node.nextSibling) {
    if (node.data !== text) node.data = text;
  } else if (node || text) element.textContent = text;
}
