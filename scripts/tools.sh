# shellcheck shell=bash
# Sourced by the other scripts. Sets $root, and installs tools that are missing: Debian's with apt-get,
# and those of PyPI and conda-forge into .tools in the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export PATH="$root/.tools/bin:$PATH"

# in_turn COMMAND...: runs an installer, once no other script of this checkout runs one.
in_turn() {
    flock "$root/scripts/tools.sh" "$@" >&2
}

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
    in_turn "${as_root[@]}" apt-get update -qq
    in_turn "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# need_pypi REQUIREMENT...
need_pypi() {
    if [[ ! -x $root/.tools/bin/pip ]]; then
        python3 -c 'import ensurepip, venv' 2>/dev/null || need_debian python3-venv
        in_turn python3 -m venv "$root/.tools"
    fi
    in_turn "$root/.tools/bin/pip" install --quiet --disable-pip-version-check "$@"
}

need_cmake() {
    need_pypi cmake==4.5.1
}

# from_conda FOLDER PACKAGE...: installs the packages in that folder, which may have others already.
from_conda() {
    # shellcheck disable=SC2016 # The folder is looked at when our turn has come.
    in_turn sh -c 'if [ -d "$0/conda-meta" ]; then action=install; else action=create; fi
        micromamba $action --quiet --yes --prefix "$0" --override-channels --channel conda-forge "$@"' "$@"
}

# need_conda PROGRAM VERSION: unless the program is on the PATH, installs it with micromamba, if that is there.
need_conda() {
    local folder=$root/.tools/$1-$2
    if command -v "$1" >/dev/null; then return; fi
    if [[ ! -x $folder/bin/$1 ]]; then
        command -v micromamba >/dev/null || return 0
        echo "installing $1 $2" >&2
        from_conda "$folder" "$1=$2"
    fi
    PATH=$PATH:$folder/bin
}

# use_rust VERSION [TARGET...]: puts that release of Rust first on the PATH, with its libraries for those targets.
# It comes from conda-forge, or without micromamba through rustup.
use_rust() {
    local version=$1 folder=$root/.tools/rust-$1 target packages=()
    if ! command -v micromamba >/dev/null; then
        in_turn rustup toolchain install "$version" --profile minimal --no-self-update
        (($# == 1)) || in_turn rustup target add --toolchain "$version" "${@:2}"
        folder=$(rustc "+$version" --print sysroot)
    elif [[ ! -f $folder/complete ]]; then
        for target in "${@:2}"; do
            packages+=("rust-std-$target=$version")
        done
        echo "installing Rust $version" >&2
        from_conda "$folder" "rust=$version" "${packages[@]}"
        touch "$folder/complete"
    fi
    # conda-forge's folder also holds a C toolchain, which must not hide the system's.
    mkdir -p "$root/.tools/rust-$version-bin"
    in_turn ln -sf "$folder"/bin/{cargo,rustc,rustdoc} "$root/.tools/rust-$version-bin"
    PATH=$root/.tools/rust-$version-bin:$PATH
    # conda-forge's rustc would look for a linker under a name of its own.
    export "CARGO_TARGET_$(rustc --print host-tuple | tr a-z- A-Z_)_LINKER=cc"
}

# Uses the release of Rust that builds for other platforms.
cross_rust=1.94.0
use_cross_rust() {
    use_rust $cross_rust aarch64-unknown-linux-gnu aarch64-apple-darwin
}

# zig_cc TARGET: prints the path of a C compiler for that target of Zig, which brings the C library along.
# cargo-zigbuild adapts the arguments that Rust gives to a linker.
zig_cc() {
    local compiler=$root/.tools/bin/$1-cc
    need_pypi cargo-zigbuild==0.24.0 ziglang==0.17.1
    if [[ ! -x $compiler ]]; then
        cat >"$compiler.$$" <<SCRIPT
#!/bin/sh
export CARGO_ZIGBUILD_PYTHON_PATH="\${0%/*}/python"
exec "\${0%/*}/cargo-zigbuild" zig cc -- -target $1 "\$@"
SCRIPT
        chmod +x "$compiler.$$"
        mv "$compiler.$$" "$compiler"
    fi
    echo "$compiler"
}
