# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2154
# Clean Debian systems under build/trees, so that other releases and architectures never touch the
# host's packages. Source it after common.sh. Making and entering a tree takes root.

trees=$cache/trees
# shellcheck disable=SC2034
tree_tools=(mmdebstrap debian-archive-keyring) vm_tools=(qemu-system-x86 e2fsprogs cpio)

# A RELEASE is 12 or 13 for Debian, or raspbian12 or raspbian13.
codename() {
	case ${1#raspbian} in
	12) echo bookworm ;;
	13) echo trixie ;;
	*) die "unknown release '$1'; use 12, 13, raspbian12 or raspbian13" ;;
	esac
}

# system_name RELEASE: the ID and VERSION_ID of its /etc/os-release, such as debian12.
system_name() {
	[[ $1 == raspbian* ]] || printf debian
	echo "$1"
}

# Prints nothing on a host that is not Debian. mmdebstrap then takes its own default.
debian_mirror() {
	# shellcheck disable=SC2016
	echo "${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}"
}

# in_tree TREE COMMAND...: the mounts and any process left over vanish with the command.
in_tree() {
	# shellcheck disable=SC2016
	as_root unshare --mount --pid --fork --kill-child sh -ec '
		mount --bind "$0" "$0"
		mount -t proc proc "$0/proc"
		mount --rbind /dev "$0/dev"
		chroot "$0" env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 HOME=/tmp \
			DEBIAN_FRONTEND=noninteractive "$@"' "$@"
}

tree_apt() {
	in_tree "$1" apt-get -qq --no-install-recommends -o Dpkg::Use-Pty=0 "${@:2}"
}

# base_tree RELEASE: makes $trees/RELEASE, the smallest system that has apt, unless it is there.
# shellcheck disable=SC2016
base_tree() {
	local tree=$trees/$1 suite mirror options=()
	suite=$(codename "$1")
	mkdir -p "$trees"
	(
		flock 9
		[[ ! -d $tree ]] || exit 0
		if [[ $1 == raspbian* ]]; then
			[[ ${RASPBIAN_MIRROR:-} && ${RASPBIAN_KEY:-} ]] ||
				die "set RASPBIAN_MIRROR and RASPBIAN_KEY; see scripts/package --help"
			install_packages arch-test qemu-user-static
			mirror=$RASPBIAN_MIRROR
			echo "$RASPBIAN_KEY" >"$tree.asc"
			options=(--architectures=armhf --keyring="$tree.asc"
				--setup-hook="upload ${tree@Q}.asc /etc/apt/trusted.gpg.d/raspbian.asc")
		else
			mirror=$(debian_mirror)
		fi
		as_root rm -rf "$tree.new"
		as_root mmdebstrap --quiet --variant=apt --skip=cleanup/apt/lists \
			--aptopt='Acquire::Retries "3"' --aptopt='Acquire::Languages "none"' \
			--dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/locale/*' \
			--customize-hook='echo "127.0.0.1 localhost" >"$1/etc/hosts"' "${options[@]}" \
			"$suite" "$tree.new" ${mirror:+"deb $mirror $suite main"}
		as_root mv "$tree.new" "$tree"
	) 9>"$tree.lock"
}

# copy_tree RELEASE NAME: makes $trees/NAME from the base tree, unless it is there.
copy_tree() {
	local tree=$trees/$2
	[[ ! -d $tree ]] || return 0
	base_tree "$1"
	as_root rm -rf "$tree.new"
	as_root cp -a --reflink=auto "$trees/$1" "$tree.new"
	as_root mv "$tree.new" "$tree"
}

# build_tree RELEASE: makes $trees/build-RELEASE hold the build dependencies and lintian.
build_tree() {
	local tree=$trees/build-$1
	copy_tree "$1" "build-$1"
	as_root install -D -m 644 "$root/debian/control" "$tree/build/debian/control"
	tree_apt "$tree" update
	tree_apt "$tree" build-dep -P nocheck /build
	tree_apt "$tree" install lintian time
}

# objects TREE ARCHITECTURE: prints where, inside the tree, scripts/package has compiled.
objects() { in_tree "$1" sh -c "echo /build/$2/seglcd/obj-*-linux-*"; }

# build_test_targets TREE ARCHITECTURE TARGET...: adds them to the build of scripts/package.
build_test_targets() {
	local objects
	objects=$(objects "$1" "$2")
	tree_apt "$1" install "libgmock-dev:$2" python3
	in_tree "$1" cmake --log-level=WARNING -DBUILD_TESTING=ON "$objects"
	in_tree "$1" cmake --build "$objects" -j "$jobs" --target "${@:3}"
}
