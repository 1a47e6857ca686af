#!/bin/sh
# Get PostgreSQL, Redis and nginx for tests/hosting, which start private ones of their own.
set -eu
PATH=$PATH:/usr/sbin

has() { command -v "$1" >/dev/null; }

missing=
has initdb || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || missing="$missing postgresql"
has redis-server || missing="$missing redis-server"
has nginx || missing="$missing nginx"
has openssl || missing="$missing openssl"
# tools/check_image.py needs a Python that users other than root may run, with its headers.
if [ "$(id -u)" = 0 ] && ! /usr/bin/python3 -c 'import ensurepip' 2>/dev/null; then
    missing="$missing python3-venv"
fi
if [ "$(id -u)" = 0 ] && ! ls /usr/include/python3*/Python.h >/dev/null 2>&1; then
    missing="$missing python3-dev"
fi
[ -n "$missing" ] || exit 0

if [ "$(id -u)" != 0 ] || ! has apt-get; then
    echo "The hosting tests need these packages:$missing" >&2
    exit 1
fi
echo "Installing Debian's packages for the hosting tests:$missing"
apt-get update -qq
# shellcheck disable=SC2086
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
