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

# use_rust VERSION [TARGET...]: puts that release of Rust first on the PATH, with its libraries for those targets.
# It comes from conda-forge, or without micromamba through rustup.
use_rust() {
    local version=$1 folder=$root/.tools/rust-$1 target packages=()
    if ! command -v micromamba >/dev/null; then
        rustup toolchain install "$version" --profile minimal --no-self-update >&2
        (($# == 1)) || rustup target add --toolchain "$version" "${@:2}" >&2
        folder=$(rustc "+$version" --print sysroot)
    elif [[ ! -f $folder/complete ]]; then
        for target in "${@:2}"; do
            packages+=("rust-std-$target=$version")
        done
        echo "installing Rust $version" >&2
        micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge \
            "rust=$version" "${packages[@]}" >&2
        touch "$folder/complete"
    fi
    # conda-forge's folder also holds a C toolchain, which must not hide the system's.
    mkdir -p "$root/.tools/rust-$version-bin"
    ln -sf "$folder"/bin/{cargo,rustc,rustdoc} "$root/.tools/rust-$version-bin"
    PATH=$root/.tools/rust-$version-bin:$PATH
    # conda-forge's rustc would look for a linker under a name of its own.
    export "CARGO_TARGET_$(rustc --print host-tuple | tr a-z- A-Z_)_LINKER=cc"
}
