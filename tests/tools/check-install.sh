#!/bin/sh
# Installs hlisim in the three ways a user may, and tries each binary outside the checkout.
set -eu

checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}"

# Usage: install_and_try NAME OPTION... The options are those of `cargo install`.
install_and_try() {
    root=$scratch/$1
    shift
    cargo install --quiet --root "$root" "$@"
    (cd "$root" && bin/hlisim demo && bin/hlisim init starter && bin/hlisim test starter) >"$root/output"
    echo "installed from the $(basename "$root"): $(tail -n 1 "$root/output")"
}

cd "$checkout"

# This is the build that users get, so it also runs all scenarios.
install_and_try path --locked --path .
"$scratch/path/bin/hlisim" test tests/scenarios scripts/scenarios examples/key-switch >"$scratch/scenarios" ||
    { cat "$scratch/scenarios"; exit 1; }

# A repository of its own, because cargo cannot fetch from a shallow clone.
git init --quiet "$scratch/snapshot"
git archive HEAD | tar -x -C "$scratch/snapshot"
git -C "$scratch/snapshot" add --all
git -C "$scratch/snapshot" -c user.name=hlisim -c user.email=hlisim@localhost commit --quiet --message Snapshot
install_and_try repository --locked --git "file://$scratch/snapshot" --debug hlisim

# The packages name each other by version. They are in no registry, so a patch leads to the unpacked
# ones. That changes the lock file's entries for them, which --locked would refuse.
cargo package --quiet --workspace --no-verify --exclude-lockfile --allow-dirty
version=$(cargo pkgid hlisim | sed 's/.*[#@]//')
unpacked=$scratch/unpacked
mkdir "$unpacked"
tar -xzf "$CARGO_TARGET_DIR/package/hlisim-$version.crate" -C "$unpacked"
echo "[patch.crates-io]" >"$unpacked/patch.toml"
for folder in crates/*; do
    package=hlisim-$(basename "$folder")
    tar -xzf "$CARGO_TARGET_DIR/package/$package-$version.crate" -C "$unpacked"
    echo "$package = { path = '$unpacked/$package-$version' }" >>"$unpacked/patch.toml"
done
cp Cargo.lock "$unpacked/hlisim-$version"
install_and_try packages --offline --config "$unpacked/patch.toml" --path "$unpacked/hlisim-$version" --debug

if cargo tree --locked --package hlisim --no-default-features --edges normal | grep tokio; then
    echo "tokio is built without the feature web" >&2
    exit 1
fi
