# shellcheck shell=bash
# Sourced by the checks. Enters the checkout, and sets $build, the CMake tree that they share, and $scratch, a
# folder that is removed on exit.

set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=scripts/release.sh
source "$(dirname "${BASH_SOURCE[0]}")/../release.sh"
cd "$root"
build=$(release_tree "$(uname -m)")
cores=$(getconf _NPROCESSORS_ONLN)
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

# What our own builds add to a user's.
strict_tests=(-DBUILD_TESTING=ON -DCMAKE_COMPILE_WARNING_AS_ERROR=ON)

# build_targets TARGET...: builds them in the tree of the release archive, so that the library is optimised only once.
build_targets() {
    quietly configure_release "$(uname -m)" "${strict_tests[@]}"
    quietly cmake --build "$build" --parallel "$cores" --target "$@"
}

# install_libraries [ARCHITECTURE]: makes the release archive, and unpacks it as $prefix.
# shellcheck disable=SC2120 # Most checks take this machine's.
install_libraries() {
    prefix=$scratch/prefix
    need_debian pkg-config
    quietly scripts/release "${1:-$(uname -m)}" "$scratch/dist"
    mkdir "$prefix"
    tar -xf "$scratch"/dist/*.tar.gz --strip-components 1 -C "$prefix"
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
}

# Takes each folder that holds Rust off the PATH. Links stand in for the other programs in it.
hide_rust() {
    local folder folders kept=()
    IFS=: read -ra folders <<<"$PATH"
    for folder in "${folders[@]}"; do
        if [[ -e $folder/cargo || -e $folder/rustc ]]; then
            local links=$scratch/without-rust-${#kept[@]}
            mkdir "$links"
            ln -s "$folder"/* "$links"
            rm -f "$links"/{cargo,rustc,rustup}
            folder=$links
        fi
        kept+=("$folder")
    done
    PATH=$(IFS=: && echo "${kept[*]}")
}

# Has Cargo skip optimisation and debug information, which are most of a build's time, from here on.
build_unoptimised() {
    export CARGO_PROFILE_{DEV,TEST,RELEASE}_{OPT_LEVEL,DEBUG}=0
    export CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CARGO_INCREMENTAL=0
}

# run_ctests TREE TEST...
run_ctests() {
    ctest --test-dir "$1" --parallel "$cores" --output-on-failure --no-tests=error \
        --tests-regex "^($(IFS='|' && echo "${*:2}"))\$"
}

# check_program_runs COMMAND...: that build of the program finds a match in a compressed file.
check_program_runs() {
    printf '>query\n%s\n' "$(sed -n 2p tests/samples/reads.fq)" >"$scratch/query.fa"
    quietly "$@" mems tests/samples/reads.fq.gz "$scratch/query.fa"
    grep -qE '^ +read0 +1 +1 +50$' "$scratch/log" || fail "$* gave a wrong answer: $(<"$scratch/log")"
}

# check_old_glibc PREFIX: the shared library and the programs there need nothing but that glibc.
check_old_glibc() {
    local file newest others
    for file in "$1"/{lib/libsparsix.so,bin/sparsix,bin/sparsix-mems}; do
        newest=$({ readelf --version-info "$file" | grep -oP 'GLIBC_\K[0-9.]+' && echo "$old_glibc"; } |
            sort -V | tail -1)
        [[ $newest == "$old_glibc" ]] || fail "$file needs glibc $newest"
        others=$(readelf --dynamic "$file" | sed -En '/NEEDED|PATH/{/\[(lib(c|m|dl|rt|util|pthread)\.so|ld-linux)/!p}')
        [[ -z $others ]] || fail "$file needs more than glibc: $others"
        # The linker has a plain memcpy of its own, which must not take the place of glibc's fast one.
        [[ $(readelf --dyn-syms --wide "$file") == *"UND memcpy@"* ]] || fail "$file does not use glibc's memcpy"
    done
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

# fenced LANGUAGE PAGE: prints the page's code blocks in that language.
fenced() {
    awk -v opening='```'"$1" '/^```/ { inside = ($0 == opening); next } inside' "$2"
}

# check_genome_sample COMMAND...: runs it beside the input of docs/genome.md, whose output it must give.
check_genome_sample() (
    page=$root/docs/genome.md
    cd "$(mktemp -d -p "$scratch")" || exit
    fenced sh "$page" | sh -e
    "$@" >output
    diff <(fenced text "$page") output
)
