#!/bin/bash
# The linters on all code, and the type checkers on the source.
set -euo pipefail
cd "$(dirname "$0")/.."
sh scripts/python-tools.sh
tools=.cache/tools/bin

npx prettier --check .
npx eslint --max-warnings 0 .
npx tsc
"$tools/ruff" check .
"$tools/ruff" format --check .
"$tools/mypy"
git grep --untracked -lzE '^#!/bin/(ba)?sh$' -- bin scripts .ci '*.sh' ':!*.ts' | xargs -0 "$tools/shellcheck"
"$tools/hadolint" Dockerfile examples/kubernetes/Dockerfile
mvn --batch-mode --quiet --file src/bindings/jvm/pom.xml spotless:check
echo "Lint and types pass."
