# shellcheck shell=bash
# Sourced by the other scripts. Sets $root, and installs tools that are missing: Debian's with apt-get,
# and those of PyPI and conda-forge into .tools in the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export PATH="$root/.tools/bin:$PATH"

# need_debian PACKAGE...
need_debian() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "note: not a Debian system; assuming that these are installed: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# need_pypi REQUIREMENT...
need_pypi() {
    if [[ ! -x $root/.tools/bin/pip ]]; then
        python3 -c 'import ensurepip, venv' 2>/dev/null || need_debian python3-venv
        python3 -m venv "$root/.tools"
    fi
    "$root/.tools/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
}

# need_conda PROGRAM VERSION: unless the program is on the PATH, installs it with micromamba, if that is there.
need_conda() {
    local folder=$root/.tools/$1-$2
    if command -v "$1" >/dev/null; then return; fi
    if [[ ! -x $folder/bin/$1 ]]; then
        command -v micromamba >/dev/null || return 0
        echo "installing $1 $2" >&2
        micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$1=$2" >&2
    fi
    PATH=$PATH:$folder/bin
}
