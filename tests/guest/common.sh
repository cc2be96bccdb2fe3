#!/bin/bash
# What the scripts beside this one share. They run from the top of the checkout.

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

require_root() {
    [ "$(id -u)" = 0 ] || fail "this builds a Debian system in a folder, which needs root"
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
    local log=$1
    shift
    "$@" >"$log" 2>&1 || { tail -n 60 "$log" | cut -c -300 >&2 && fail "$1 failed: see $log"; }
}

# The Debian mirror that this machine uses.
mirror() {
    # shellcheck disable=SC2016 # The $(...) is apt's own.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p | grep . ||
        fail "apt knows no Debian mirror: run apt-get update"
}

# bootstrap RELEASE TARGET [OPTION]...: a Debian system with little more than apt.
bootstrap() {
    local url
    url=$(mirror) || return
    mmdebstrap --variant=apt --aptopt='Acquire::Retries "3"' \
        --dpkgopt='force-unsafe-io' "${@:3}" "$1" "$2" "$url"
}

# export_sources FOLDER: the sources as they are now, from a clone or an archive.
export_sources() {
    rm -rf "$1"
    mkdir -p "$1"
    tar -c --exclude-vcs --exclude=./build --exclude=./.build --exclude=__pycache__ . | tar -x -C "$1"
}
