// The state computes nothing itself. The page's entry hands it a backend, such as the server's.

/** @type {Backend} */
export let backend;

/** @param {Backend} chosen */
export function useBackend(chosen) {
  backend = chosen;
}
