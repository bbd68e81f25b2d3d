# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Set-up shared by the scripts. Source it from bash:
#
#   . "$(dirname "$0")/common.sh"
#   build_programs
#   "$bin/lcdctl" --version

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
# shellcheck disable=SC2034
bin=$build/bin
# What is downloaded, and may serve several checkouts, one at a time.
# shellcheck disable=SC2034
cache=${SEGLCD_CACHE:-$build}
jobs=$("$root/scripts/jobs")
clang_tools=(clang libclang-rt-dev)
# One build serves both the suite and the fuzz targets.
# shellcheck disable=SC2034
asan=address,undefined,fuzzer-no-link

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "sudo is missing; run this as root: $*"
	fi
}

# Scripts that run side by side take turns here, since apt waits for only one of its locks.
apt_get() {
	as_root flock --close /var/lib/apt \
		env DEBIAN_FRONTEND=noninteractive apt-get -qq --no-install-recommends \
		-o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 -o Dpkg::Use-Pty=0 "$@" >&2
}

# An unrelated source that is down must not stop us: the install that follows has the last word.
apt_update() {
	[[ -v apt_updated ]] || apt_get update || true
	apt_updated=1
}

# install_packages PACKAGE...: installs those that are missing.
install_packages() {
	local package missing=()
	command -v apt-get >/dev/null || return 0
	for package; do
		[[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *' installed'* ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0
	echo "Installing ${missing[*]}" >&2
	apt_update
	apt_get install "${missing[@]}"
}

# Installs whatever debian/control asks for and is missing.
install_build_dependencies() {
	if ! command -v apt-get >/dev/null; then
		echo "No apt here: install the Build-Depends of debian/control yourself" >&2
		return
	fi
	dpkg-checkbuilddeps "$root/debian/control" 2>/dev/null && return
	echo "Installing the build dependencies" >&2
	apt_update
	apt_get build-dep "$root"
}

# configure DIRECTORY [CMAKE_OPTION...]. SEGLCD_WERROR=ON in the environment makes warnings errors.
configure() {
	cmake -S "$root" -B "$1" -G Ninja --log-level=WARNING -DSEGLCD_PRECOMPILE_HEADERS=ON \
		-DSEGLCD_WERROR="${SEGLCD_WERROR:-OFF}" "${@:2}" >&2
}

# configure_sanitized NAME SANITIZERS: with Clang, into $build/NAME.
configure_sanitized() {
	install_packages "${clang_tools[@]}"
	configure "$build/$1" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
		-DSEGLCD_SANITIZE="$2"
}

# build_programs [TARGET...]: builds what `cmake --install` needs, and any further CMake targets.
# shellcheck disable=SC2120
build_programs() {
	install_build_dependencies
	configure "$build"
	cmake --build "$build" -j "$jobs" --target programs "$@" >&2
}
