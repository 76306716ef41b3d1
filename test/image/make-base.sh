#!/bin/bash
# Makes a root file system like the official Node image's, with no image registry: Debian from this
# machine's own mirror, and this machine's node, npm and certificates. Needs root.
set -euo pipefail
root=$1
[ -d "$root" ] && exit

suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
apt-get update -qq
# shellcheck disable=SC2016 # apt fills in this name.
mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $suite" | sed -n 1p)
draft=$root.draft
rm -rf "$draft"
debootstrap --variant=minbase "$suite" "$draft" "$mirror"
rm -rf "$draft"/var/cache/apt/archives/*.deb "$draft"/usr/share/{doc,man,locale}

install -D "$(node -p process.execPath)" "$draft/usr/local/bin/node"
install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$draft/etc/ssl/certs/ca-certificates.crt"
mkdir -p "$draft/usr/local/lib/node_modules" "$draft/usr/local/etc"
cp -R "$(dirname "$(readlink -f "$(command -v npm)")")/.." "$draft/usr/local/lib/node_modules/npm"
ln -s ../lib/node_modules/npm/bin/npm-cli.js "$draft/usr/local/bin/npm"
printf '%s\n' "registry=$(npm config get registry)" audit=false \
  cafile=/etc/ssl/certs/ca-certificates.crt >"$draft/usr/local/etc/npmrc"
mv "$draft" "$root"
