// Breaks a long label into lines, between words only.

const LINE_LETTERS = 26;
const MOST_LINES = 6;
/** Scripts without spaces may break between any two of these. */
const WORDS =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]\p{P}*\s*|[^\s\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]+\s*/gu;

/**
 * Lines of about equal length. A whole paragraph ends in an ellipsis, after a word.
 * @param {string} text
 */
export function wrap(text) {
  const words = text.match(WORDS) ?? [text];
  const count = linesOf(words, LINE_LETTERS).length;
  let letters = LINE_LETTERS;
  while (letters > LINE_LETTERS / 2 && linesOf(words, letters - 1).length === count) letters--;
  const lines = linesOf(words, letters);
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1]} …`];
}

/**
 * @param {string[]} words Each with the spaces that follow it.
 * @param {number} letters
 */
function linesOf(words, letters) {
  const lines = [""];
  for (const word of words) {
    const line = lines[lines.length - 1];
    if (line && (line + word).trimEnd().length > letters) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trimEnd());
}
