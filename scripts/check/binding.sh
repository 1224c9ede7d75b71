# shellcheck shell=bash
# Sourced by the checks of the bindings, whose only argument is the library's install prefix. Sets $prefix
# and $libdir, and brings in scripts/tools.sh.

# shellcheck source=scripts/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"

if (($# != 1)); then
    echo "usage: $0 PREFIX" >&2
    exit 2
fi
prefix=$(cd "$1" && pwd)
libdir=
for folder in "$prefix"/lib{,64,/*}; do
    [[ ! -f $folder/pkgconfig/sparsix.pc ]] || libdir=$folder
done
if [[ -z $libdir ]]; then
    echo "sparsix is not installed in $prefix" >&2
    exit 2
fi

# fenced LANGUAGE PAGE: prints the page's code blocks in that language.
fenced() {
    awk -v opening='```'"$1" '/^```/ { inside = ($0 == opening); next } inside' "$2"
}

# check_genome_sample COMMAND...: runs it beside the input of docs/genome.md, whose output it must give.
check_genome_sample() (
    page=$root/docs/genome.md
    folder=$(mktemp -d)
    trap 'rm -rf "$folder"' EXIT
    cd "$folder" || exit
    fenced sh "$page" | sh -e
    "$@" >output
    diff <(fenced text "$page") output
)
