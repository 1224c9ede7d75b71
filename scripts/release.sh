# shellcheck shell=bash
# How a release is built. Sourced by scripts/release and scripts/wheel, and by the checks, which test that build.

# shellcheck source=scripts/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

# The oldest glibc that Rust's standard library supports: that of CentOS 7 and of manylinux2014.
old_glibc=2.17

# release_linker ARCHITECTURE: prints the path of a compiler that links for that glibc.
release_linker() {
    zig_cc "$1-linux-gnu.$old_glibc"
}

# release_tree ARCHITECTURE: prints the path of its CMake tree.
release_tree() {
    if [[ $1 == "$(uname -m)" ]]; then echo "$root/build"; else echo "$root/build/$1"; fi
}

# configure_release ARCHITECTURE [CMAKE_ARGUMENT...]
configure_release() {
    local linker toolchain=()
    need_debian g++ make
    need_cmake
    linker=$(release_linker "$1")
    if [[ $1 != "$(uname -m)" ]]; then
        need_debian "g++-$1-linux-gnu" libc6-dev-arm64-cross
        toolchain=(--toolchain "$root/cmake/$1-linux-gnu.cmake")
    fi
    # With the last setting, packing does not build the examples and tests.
    cmake -S "$root" -B "$(release_tree "$1")" "${toolchain[@]}" -DSPARSIX_RUST_LINKER="$linker" \
        -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_SKIP_INSTALL_ALL_DEPENDENCY=ON "${@:2}"
}
