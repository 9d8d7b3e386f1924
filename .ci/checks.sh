# What the check scripts share. Source it from bash.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# check NAME COMMAND...: prints one line with the seconds that it took, and before it the command's output if it fails.
check() {
    local name=$1 log TIMEFORMAT='%0R s'
    shift
    log=$(mktemp -p "$scratch")
    { time { (set -e; "$@") >"$log" 2>&1; }; } 2>"$log.time"
    if (($? == 0)); then
        echo "ok: $name ($(<"$log.time"))"
    else
        awk 1 "$log" # Unlike cat, it ends the last line of a command that broke off.
        echo "FAILED: $name ($(<"$log.time"))"
        touch "$scratch/failed"
    fi
}

install_debian() {
    if (($(dpkg-query -W -f '${Status}\n' "$@" 2>/dev/null | grep -c 'ok installed') < $#)); then
        # Scripts run side by side, and "apt-get update" does not wait for another one. They take turns by locking this file.
        local apt=(flock "${BASH_SOURCE[0]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
        ((EUID == 0)) || apt=(sudo "${apt[@]}")
        "${apt[@]}" update
        "${apt[@]}" install -y --no-install-recommends "$@"
    fi
}

# install_conda FOLDER ARGUMENTS...: a new environment from conda-forge, for what Debian lacks.
install_conda() {
    if ! command -v micromamba; then
        echo "This check takes packages from conda-forge, and needs micromamba on the PATH."
        return 1
    fi
    micromamba create --yes -c conda-forge --prefix "$@"
}

# build_tool CHECKOUT ARGUMENTS...: builds the tool only for its first use.
build_tool() {
    local project=$1/tools/NmaDetect.Build
    dotnet run --project "$project" --disable-build-servers $([[ -e $scratch/has-tool ]] && echo --no-build) -- "${@:2}"
    touch "$scratch/has-tool"
}

# unpack ARCHIVE FOLDER: what lies in the one folder of an archive from the build tool.
unpack() {
    mkdir -p "$2"
    bsdtar -xf "$1" -C "$2" --strip-components 1
}

# run_pytest PYTHON ARGUMENTS...
run_pytest() { "$1" -B -m pytest -q --tb=short -p no:cacheprovider "${@:2}"; }

finish() { [[ ! -e $scratch/failed ]]; }
