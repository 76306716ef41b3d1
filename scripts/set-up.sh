#!/bin/sh
# Makes a fresh clone ready to run: installs the locked dependencies if they are stale, and builds.
set -eu
cd "$(dirname "$0")/.."
if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
  npm ci --ignore-scripts
  cp package-lock.json node_modules/.installed-lock.json
fi
npm run --silent build
