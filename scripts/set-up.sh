#!/bin/sh
# Makes a fresh clone ready to run: installs the locked dependencies and builds, where stale.
set -eu
cd "$(dirname "$0")/.."
if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
  npm ci --ignore-scripts
  cp package-lock.json node_modules/.installed-lock.json
fi
sources=$(find bin scripts src package-lock.json tsconfig*.json -type f -exec cksum {} + | sort | cksum)
if [ "$sources" != "$(cat node_modules/.built-sources 2>/dev/null)" ] || [ ! -f dist/index.js ]; then
  npm run --silent build
  echo "$sources" >node_modules/.built-sources
fi
