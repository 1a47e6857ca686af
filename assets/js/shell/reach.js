// Who can open an address, as far as its host tells.

// A URL spells each IP address in one way: 127.1 becomes 127.0.0.1, and IPv6 is compressed.
const THIS_COMPUTER = [
  /(^|\.)localhost$/,
  /^(127|0)(\.\d+){3}$/,
  /^\[::1?\]$/,
  /^\[::ffff:(7f..:.+|0:0)\]$/,
];
const PRIVATE_NETWORK = [
  /^10(\.\d+){3}$/,
  /^(192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))(\.\d+){2}$/,
  // 100.64.0.0/10, which VPNs use.
  /^100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7])(\.\d+){2}$/,
  /^\[(f[cd]..|fe[89ab].):/,
  /\.(local|localdomain|lan|internal|home\.arpa)$/,
  // A machine's bare name.
  /^[^.:]+$/,
];

/**
 * @param {string} address
 * @returns {"computer" | "network" | "anyone"}
 */
export function reach(address) {
  const host = new URL(address).hostname.replace(/\.$/, "");
  if (THIS_COMPUTER.some((pattern) => pattern.test(host))) return "computer";
  return PRIVATE_NETWORK.some((pattern) => pattern.test(host)) ? "network" : "anyone";
}
