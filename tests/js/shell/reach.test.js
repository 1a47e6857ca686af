import assert from "node:assert/strict";
import { test } from "node:test";
import { reach } from "../../../assets/js/shell/reach.js";

// Only the spelling of these hosts is looked at. None is contacted.
const HOSTS = {
  computer: `LocalHost localhost. a.localhost 127.1 127.9.9.9 2130706433 0.0.0.0 0 [::]
    [0:0:0:0:0:0:0:1] [::ffff:127.0.0.1]`,
  network: `10.1.2.3 172.16.0.1 172.31.0.1 192.168.1.5 169.254.1.1 100.64.0.1 [fd00::1]
    [fe80::1] lab-pc mac.local plots.internal`,
  anyone: `lab.example localhost.example 127.0.0.1.example 10.example 172.32.0.1
    100.128.0.1 192.0.2.1 [2001:db8::1] [fd::1]`,
};

test("a host tells who can reach it", () => {
  for (const [who, hosts] of Object.entries(HOSTS)) {
    for (const host of hosts.split(/\s+/)) assert.equal(reach(`http://${host}:80/`), who, host);
  }
});
