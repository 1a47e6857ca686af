#!/bin/sh
# Get a browser for the tests: the one on PATH, else Debian's when root, else Selenium Manager's.
set -eu

has() { command -v "$1" >/dev/null; }

if has chromium || has chromium-browser || has google-chrome; then
    has chromedriver && exit 0
    # Debian's driver fits only Debian's browser.
    [ "$(command -v chromium)" = /usr/bin/chromium ] || exit 0
fi
# Ubuntu's package is a snap, which does not run in a container.
if [ "$(id -u)" = 0 ] && has apt-get && grep -qs '^ID=debian' /etc/os-release; then
    echo "Installing Debian's Chromium for the browser tests."
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        chromium chromium-driver fonts-liberation fonts-dejavu-core
else
    echo "Selenium Manager will fetch what the browser tests need."
fi
