# shellcheck shell=bash
# Sourced by the checks. Enters the checkout, and sets $build, the CMake tree that they share, and $scratch, a
# folder that is removed on exit.

set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"
cd "$root"
build=$root/build
# The release of Rust that builds for other platforms, and those platforms.
# shellcheck disable=SC2034 # The scripts that source this one use them.
cross_rust=1.94.0 cross_targets=(aarch64-unknown-linux-gnu aarch64-apple-darwin)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2; fail "failed: $*"; }
}

# The files of the checkout that git tracks or would track.
source_files() {
    local file
    git ls-files -z --cached --others --exclude-standard | while IFS= read -r -d '' file; do
        [[ ! -f $file ]] || echo "$file"
    done
}

# Copies the source files, uncommitted changes included, to a new repository, and prints its URL.
snapshot() {
    local copy=$scratch/snapshot
    git init --quiet --initial-branch main "$copy"
    source_files | tar -c -T - | tar -x -C "$copy"
    git -C "$copy" add --all
    git -C "$copy" -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m Snapshot
    echo "file://$copy"
}

# build_targets TARGET...
build_targets() {
    need_debian g++ make pkg-config
    need_pypi cmake==4.5.1
    quietly cmake -S "$root" -B "$build" -DBUILD_TESTING=ON -DCMAKE_INSTALL_LIBDIR=lib
    quietly cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@"
}

# Installs the libraries, and then moves them to $prefix, so that every user of it also tests relocation.
install_libraries() {
    prefix=$scratch/prefix
    build_targets sparsix
    quietly cmake --install "$build" --prefix "$scratch/before-the-move"
    mv "$scratch/before-the-move" "$prefix"
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
}

# compile_strictly COMPILER ARGUMENT...
compile_strictly() {
    local standard=c99
    [[ $1 != *++ ]] || standard=c++17
    quietly "$1" -std=$standard -Wall -Wextra -Werror -pedantic "${@:2}"
}

# code_blocks LANGUAGE: writes each such block of the manual to a file named after its page and line, and
# prints the paths.
code_blocks() {
    mkdir -p "$scratch/blocks"
    awk -v language="$1" -v folder="$scratch/blocks" '
        /^```/ && file { close(file); print file; file = ""; next }
        file { print > file }
        $0 == "```" language { page = FILENAME; gsub("[/.]", "-", page); file = folder "/" page "-" FNR "." language }
    ' README.md docs/*.md
}
