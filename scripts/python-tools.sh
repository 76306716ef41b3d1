#!/bin/sh
# Installs the linters that come from PyPI into .cache/tools, unless they are already there.
set -eu
cd "$(dirname "$0")/.."
cmp -s scripts/python-tools.txt .cache/tools/installed && exit
python3 -m venv .cache/tools
.cache/tools/bin/pip install --quiet --requirement scripts/python-tools.txt
cp scripts/python-tools.txt .cache/tools/installed
