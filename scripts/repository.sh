# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2154
# Makes a signed apt repository. Source it after common.sh.

# shellcheck disable=SC2034
repository_tools=(apt-utils gpg gpg-agent)

# load_signing_key TEXT: gives gpg that private key and no other, until the script ends.
load_signing_key() {
	GNUPGHOME=$(mktemp -d)
	export GNUPGHOME
	trap 'gpgconf --kill gpg-agent; rm -rf "$GNUPGHOME"' EXIT
	if ! printf '%s\n' "$1" | gpg --batch --quiet --import || ! sign </dev/null >/dev/null; then
		die "cannot sign; SEGLCD_SIGNING_KEY must be an ASCII-armoured private key with no passphrase"
	fi
}

sign() { gpg --batch --pinentry-mode error --digest-algo SHA512 --clearsign; }

# make_repository URL DIRECTORY PACKAGE...: DIRECTORY gets install.sh, and a flat repository for each
# system. A package's system is the name of the folder that scripts/package left it in.
make_repository() {
	local url=$1 directory=$2 package system folder script targets=()
	for package in "${@:3}"; do
		system=$(basename "$(dirname "$package")")
		install -D -m 644 -t "$directory/$system" "$package"
		targets+=("$system/$(dpkg-deb --field "$package" Architecture)")
	done
	for folder in "$directory"/*/; do
		env -C "$folder" apt-ftparchive packages . >"$folder/Packages"
		apt-ftparchive -o APT::FTPArchive::Release::Origin=seglcd release "$folder" |
			sign >"$folder/InRelease"
	done
	script=$(<"$root/scripts/install.sh.in")
	script=${script/@URL@/"$url"}
	script=${script/@TARGETS@/"$(printf '%s\n' "${targets[@]}" | sort -u | xargs)"}
	echo "${script/@KEY@/"$(gpg --armor --export)"}" >"$directory/install.sh"
}
