# shellcheck shell=bash
# What ./run, ./run-tests and the scripts in .ci share. Every function leaves standard input and output alone.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build_dir=$root/build
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)}

# Compiles each target's sources as one file. Where little is optimised, reading the headers takes most of the time.
as_one_file=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)

# missing_packages PURPOSE...: the listed packages that are not installed, one a line.
missing_packages() {
    local installed purpose package
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
    while read -r purpose package; do
        if [[ " $* " == *" $purpose "* && $'\n'$installed$'\n' != *$'\n'"installed $package"$'\n'* ]]; then
            echo "$package"
        fi
    done <"$root/cmake/debian-packages.txt"
}

# install_packages PURPOSE...: on a system without apt, CMake names what is missing instead.
install_packages() {
    command -v apt-get >/dev/null || return 0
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
    "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" || exit 3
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
