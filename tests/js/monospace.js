// Stands in for the canvas that measures text: every letter is 6 pixels wide. Import it first.
export const LETTER = 6;

const ruler = { measureText: (text) => ({ width: LETTER * text.length }) };
globalThis.document = { createElement: () => ({ getContext: () => ruler }) };
