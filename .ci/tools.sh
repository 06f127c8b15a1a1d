# Finds or installs the tools that the scripts need beyond stable Rust. Source it from bash.
# A missing target or toolchain comes from rustup, or from Debian 12's packages.
# The scripts also have to work with macOS's bash 3.2, grep and sed.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=$root/target/tools
M0=thumbv6m-none-eabi

# The checks build each thing once, so these would only cost time.
export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0

fail() {
    echo "error: $*" >&2
    exit 1
}

# replace SCRIPT FILE: edits a file with sed, whose own option for that differs between systems.
replace() {
    sed "$1" "$2" >"$2.new"
    mv "$2.new" "$2"
}

# block LANGUAGE N [PAGE]: the Nth block of code in that language, on that page or in the README.
block() {
    awk -v fence='```'"$1" -v n="$2" '/^```/ { inside = ($0 == fence && ++seen == n); next } inside' "$root/${3:-README.md}"
}

# Prints what the README's test command gives to `cargo test`.
readme_test_arguments() {
    sed -n 's/^cargo test \([^#]*\).*/\1/p' "$root/README.md" | grep . || fail "the README has no test command"
}

# within SECONDS COMMAND...: runs a command with a time limit, where the system has `timeout`.
within() {
    if command -v timeout >/dev/null; then timeout "$@"; else "${@:2}"; fi
}

is_root() { [ "$(id -u)" = 0 ]; }

# rustup_download SECONDS ARGUMENT...: has rustup download a target or a toolchain. If this fails,
# the caller uses Debian's compiler. It fails without trying when COMPILER=debian is set.
rustup_download() {
    [ "${COMPILER:-}" != debian ] || return
    # Root on Debian 12 is often a build server, which may reach only its package mirrors.
    if is_root && grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then return 1; fi
    within "$1" rustup --quiet "${@:2}" >&2
}

# need_debian PACKAGE...: stops unless this system can get Debian's packages.
need_debian() {
    command -v apt-get >/dev/null || fail "this step needs Debian 12, for the packages $*"
}

# Only root can update the lists. Anyone else works with those that the system has.
apt_update() {
    if is_root; then apt-get -qq update >&2; fi
}

# apt_install PACKAGE...: installs what is missing if this is root, and otherwise says how to.
apt_install() {
    need_debian "$@"
    dpkg -s "$@" >/dev/null 2>&1 && return
    is_root || fail "this step needs more packages. Run this as root, and then try again:
    apt-get update && apt-get install --no-install-recommends $*"
    apt_update
    DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-remove --no-install-recommends "$@" >&2
}

# unpack NAME PACKAGE...: extracts packages into target/tools/NAME, where they conflict with nothing.
unpack() {
    local dir=$tools/$1 deb
    shift
    [ -d "$dir" ] && return
    need_debian "$@"
    rm -rf "$dir.part"
    mkdir -p "$dir.part"
    apt_update
    (cd "$dir.part" && apt-get -qq -o APT::Sandbox::User=root download "$@")
    for deb in "$dir.part"/*.deb; do dpkg -x "$deb" "$dir.part"; done
    rm "$dir.part"/*.deb
    mv "$dir.part" "$dir"
}

need_debian_rust() { apt_install rustc-web cargo-web rust-web-src rust-web-clippy; }

# debian_cargo SUBCOMMAND ARGUMENT...: Debian's cargo, which builds `core` for any target, or the
# library that $BUILD_STD names.
debian_cargo() {
    local subcommand=$1 lld
    shift
    lld=$(rustc --print target-libdir)/../bin/rust-lld
    need_debian_rust || return
    # Naming rustup's directory last makes cargo take Debian's clippy, which matches its compiler.
    CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER=$lld CARGO_TARGET_THUMBV7M_NONE_EABI_LINKER=$lld \
        PATH=/usr/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo "$subcommand" -Zbuild-std="${BUILD_STD:-core}" "$@"
}

# has_rustup_target TARGET: tells whether rustup has a target, and adds it if it can. With
# COMPILER=debian the answer is always no.
has_rustup_target() {
    [ "${COMPILER:-}" != debian ] || return
    [ -d "$(rustc --print target-libdir --target "$1")" ] && return
    rustup_download 120 target add "$1"
}

# cross_cargo TARGET SUBCOMMAND ARGUMENT...: cargo for another target.
cross_cargo() {
    local target=$1 subcommand=$2
    shift 2
    if has_rustup_target "$target"; then
        cargo "$subcommand" --target "$target" "$@"
    else
        debian_cargo "$subcommand" --target "$target" "$@"
    fi
}

# m0_cargo and avr_cargo SUBCOMMAND ARGUMENT...: cargo for the Cortex-M0 and the ATmega328P.
m0_cargo() { cross_cargo $M0 "$@"; }

avr_cargo() {
    apt_install gcc-avr avr-libc || return
    # The log is off for a warning about `-no-pie` that every link gives.
    RUSTC_LOG=off RUSTFLAGS="-C target-cpu=atmega328p" debian_cargo "$1" --target avr-none "${@:2}"
}

# Sets $qemu. Debian's package is unpacked, since installing it can remove a newer qemu-utils.
need_qemu() {
    qemu=$(command -v qemu-system-arm) && return
    apt_install libaio1 libbpf1 libcapstone4 libfdt1 libfuse3-3 libglib2.0-0 libgnutls30 \
        libibverbs1 libjpeg62-turbo libnuma1 libpixman-1-0 libpmem1 libpng16-16 librdmacm1 \
        libsasl2-2 libslirp0 liburing2 libvdeplug2
    unpack qemu qemu-system-arm
    qemu=$tools/qemu/usr/bin/qemu-system-arm
}

# run_m0 IMAGE ARGUMENT...: runs an image on a board with a PCA9552 at 0x60, and gives its exit code.
run_m0() {
    within 120 "$qemu" -M mps2-an385 -display none -serial null -monitor none \
        -semihosting-config enable=on,target=native \
        -device pca9552,bus=i2c,address=0x60 -kernel "$@" </dev/null
}

# old_cargo VERSION ARGUMENT...: cargo with an older compiler.
old_cargo() {
    local version=$1 package
    shift
    if [ ! -d "$tools/rust-$version" ]; then
        if rustup run "$version" rustc -V >/dev/null 2>&1 ||
            rustup_download 300 toolchain install --no-self-update --profile minimal "$version"; then
            rustup run "$version" cargo "$@"
            return
        fi
        need_debian rustc-web
        apt_update
        package=$(apt-cache madison rustc-web | awk -v v="$version." 'index($3, v) == 1 && !seen++ { print $3 }')
        [ -n "$package" ] || fail "Debian does not have Rust $version. Install it with rustup, and then try again"
        unpack "rust-$version" {rustc-web,rust-web-src,libstd-rust-web-dev,"libstd-rust-web-$version"}="$package"
    fi
    apt_install libllvm19
    local usr=$tools/rust-$version/usr
    LD_LIBRARY_PATH=$usr/lib/$(gcc -dumpmachine) RUSTC=$usr/bin/rustc RUSTFLAGS="--sysroot=$usr" cargo "$@"
}

# old_m0_cargo VERSION SUBCOMMAND ARGUMENT...: the same for the Cortex-M0, after `old_cargo` has run.
old_m0_cargo() {
    if [ -d "$tools/rust-$1" ]; then
        RUSTC_BOOTSTRAP=1 old_cargo "$1" "$2" -Zbuild-std=core --target $M0 "${@:3}"
    else
        rustup --quiet target add --toolchain "$1" $M0
        old_cargo "$1" "$2" --target $M0 "${@:3}"
    fi
}

# conda_forge PROGRAM PACKAGE: installs a package into target/tools, and puts its program on the path.
conda_forge() {
    if [ ! -x "$tools/$1/bin/$1" ]; then
        command -v micromamba >/dev/null || fail "this needs $1. Install that, or micromamba to fetch it with"
        micromamba create --quiet --yes --prefix "$tools/$1" -c conda-forge "$2" >&2
    fi
    PATH=$tools/$1/bin:$PATH
}

# finds_nothing ARGUMENT...: tells whether grep finds no line, and stops if grep itself fails.
finds_nothing() {
    local status=0
    grep "$@" >&2 || status=$?
    [ $status -le 1 ] || fail "grep $* failed"
    [ $status = 1 ]
}

has_node() { command -v npm >/dev/null && node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)'; }

# Puts Node.js 20 or later on the path. Debian 12 has only 18, so conda-forge's stands in there.
need_node() {
    has_node && return
    if command -v micromamba >/dev/null; then
        conda_forge node 'nodejs>=20'
    else
        apt_install nodejs npm
    fi
    has_node || fail "this needs Node.js 20 or later. Install that, or micromamba to fetch it with"
}
