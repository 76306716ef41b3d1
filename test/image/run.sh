#!/bin/bash
# Lints the Dockerfile, builds it with buildah, and runs a Spark job through it. Needs root on Debian.
set -euo pipefail
cd "$(dirname "$0")/../.."
sh scripts/python-tools.sh
.cache/tools/bin/hadolint Dockerfile

if ! command -v debootstrap >/dev/null || ! command -v buildah >/dev/null; then
  apt-get update -qq
  apt-get install -y -qq buildah debootstrap
fi
base=${XDG_CACHE_HOME:-$HOME/.cache}/spark-node/image-base
mkdir -p "$(dirname "$base")"
bash test/image/make-base.sh "$base"

storage=$(mktemp -d)
trap 'rm -rf "$storage"' EXIT
chmod 755 "$storage"
printf '[storage]\ndriver = "vfs"\ngraphroot = "%s/graph"\nrunroot = "%s/run"\n' \
  "$storage" "$storage" >"$storage/storage.conf"
export CONTAINERS_STORAGE_CONF=$storage/storage.conf BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker

container=$(buildah from scratch)
buildah add --quiet "$container" "$base" /
buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
buildah commit --quiet --rm "$container" localhost/node-base
buildah build --pull-never --build-arg BASE_IMAGE=localhost/node-base --tag localhost/spark-node .
node --import tsx test/image/image.test.ts
