# shellcheck shell=bash
# What ./run, ./run-tests and the scripts in .ci share. Every function leaves standard input and output alone.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build_dir=$root/build
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)}

# Compiles each target's sources as one file. Where little is optimised, reading the headers takes most of the time.
as_one_file=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)

# missing_packages PURPOSE...: the listed packages that are not installed, one a line.
missing_packages() {
    local installed purpose names package
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
    while read -r purpose names; do
        [[ " $* " == *" $purpose "* ]] || continue
        for package in $names; do
            [[ $'\n'$installed$'\n' != *$'\n'"installed $package"$'\n'* ]] || continue 2
        done
        echo "${names%% *}"
    done <"$root/cmake/debian-packages.txt"
}

# require_offered PACKAGE...: stops, with the remedy, if apt has no version of one of them to install.
require_offered() {
    local package lacking=()
    for package in "$@"; do
        [[ $(LC_ALL=C apt-cache policy "$package") == *"Candidate: "[0-9]* ]] || lacking+=("$package")
    done
    ((${#lacking[@]} > 0)) || return 0
    echo "apt offers no ${lacking[*]} here, so nothing was installed."
    echo "lumr's packages are those of Debian 12 and Ubuntu 24.04 (with universe) or later. On an older release,"
    echo "build these from source and run this again with LUMR_INSTALL_PACKAGES=no; docs/install.md has the steps."
    exit 3
}

# install_packages PURPOSE...: never removes one. Without apt, or with LUMR_INSTALL_PACKAGES=no, CMake names what is
# missing instead.
install_packages() {
    [[ ${LUMR_INSTALL_PACKAGES-} != no ]] && command -v apt-get >/dev/null || return 0
    local missing as_root=()
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} > 0)) || return 0

    echo "Installing packages: ${missing[*]}"
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get update && apt-get install ${missing[*]}"
            exit 3
        fi
        as_root=(sudo)
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
    # One unreachable source fails the update, though the others may have all that is needed.
    "${apt[@]}" update || echo "apt-get update failed; trying the package lists at hand."
    require_offered "${missing[@]}"
    if ! "${apt[@]}" install --yes --no-remove --no-install-recommends "${missing[@]}"; then
        echo "apt-get failed, and removed nothing. If a package of yours conflicts with one of these, install the"
        echo "others yourself and run this again with LUMR_INSTALL_PACKAGES=no: ${missing[*]}"
        exit 3
    fi
} >&2 </dev/null

is_configured() {
    [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]
}

# configure [CMAKE OPTION...]: an existing build folder keeps its generator and its other options.
configure() {
    local generator=()
    if [[ ! -f $build_dir/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
    cmake -S "$root" -B "$build_dir" "${generator[@]}" --log-level=WARNING "$@" || exit 3
} >&2 </dev/null

# build [OPTION...]: says nothing if there is nothing to do. Scripts that start together take turns.
build() {
    flock "$build_dir" cmake --build "$build_dir" --parallel "$jobs" "$@" |
        sed -u '/^ninja: no work to do/d; /Re-checking globbed directories/d' || exit 3
} >&2 </dev/null
