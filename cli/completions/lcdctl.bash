# SPDX-License-Identifier: MIT
# Bash completion for lcdctl(1).

# Offers the words that match what is typed, quoted for the shell.
_lcdctl_offer() {
	local word quoted
	for word; do
		printf -v quoted %q "$word"
		[[ $quoted != "$current"* ]] || COMPREPLY+=("$quoted")
	done
}

# Asks the daemon. Another host is not asked, because ssh might prompt.
_lcdctl_offer_names() {
	local names
	[[ ! $remote ]] || return 0
	mapfile -t names < <("${COMP_WORDS[0]/#\~/$HOME}" "${connection[@]}" names "$1" 2>/dev/null)
	_lcdctl_offer "${names[@]}"
}

_lcdctl_offer_files() {
	compopt -o default
}

_lcdctl_offer_panels() {
	local name
	while read -r name _; do
		_lcdctl_offer "$name"
	done < <("${COMP_WORDS[0]/#\~/$HOME}" --no-legend panels 2>/dev/null)
	_lcdctl_offer_files
}

_lcdctl_offer_options() {
	_lcdctl_offer --display --system --user --host --json --quiet --no-legend --no-pager \
		--help --version
	case ${words[0]:-} in
	text | clock) _lcdctl_offer --field --align --label --size --scroll --for --priority ;;
	timer) _lcdctl_offer --field --align --label --size --for --priority ;;
	number) _lcdctl_offer --field --align --label --size --decimals --unit --pad --for --priority ;;
	image) _lcdctl_offer --field --for --priority ;;
	icon | bar | segment | blink) _lcdctl_offer --for --priority ;;
	clear) _lcdctl_offer --field --all ;;
	test) _lcdctl_offer --step ;;
	map) _lcdctl_offer --output --force ;;
	setup) _lcdctl_offer --name --panel --chip --gpio --spi --i2c --vlcd ;;
	esac
}

_lcdctl_offer_arguments() {
	case ${words[0]:-}:${#words[@]} in
	:0 | help:1)
		_lcdctl_offer list status show watch snapshot text number clock timer image icon bar \
			segment blink clear contrast power backlight tone pixels test reset map panels \
			detect setup reload help
		;;
	status:1 | show:1 | watch:1) _lcdctl_offer_names displays ;;
	icon:1) _lcdctl_offer_names icons ;;
	bar:1) _lcdctl_offer_names bars ;;
	clear:1) _lcdctl_offer_names targets ;;
	blink:1) _lcdctl_offer_names targets ;&
	blink:2) _lcdctl_offer off 0.5 1 2 ;;
	icon:2 | segment:3 | power:1 | backlight:1) _lcdctl_offer on off ;;
	pixels:1) _lcdctl_offer on off normal ;;
	tone:1) _lcdctl_offer 2000 4000 ;;
	contrast:1) _lcdctl_offer {0..15} ;;
	snapshot:1 | image:1) _lcdctl_offer_files ;;
	esac
}

_lcdctl() {
	local current=$2 word option='' remote='' words=() connection=()
	COMPREPLY=()

	# Bash splits --display=NAME into three words, and USER@HOST:PORT into five.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $option:$word in
		?*:=) ;;
		:@ | ::) option=-H ;;
		-d:* | --display:*) connection+=(--display "${word//\\/}") option= ;;
		?*:*) option= ;;
		:-H | :--host) option=$word remote=1 ;;
		:-[dfo] | :--display | :--field | :--output) option=$word ;;
		:--align | :--decimals | :--for | :--priority | :--step) option=$word ;;
		:--scroll | :--unit | :--pad | :--label | :--size) option=$word ;;
		:--name | :--panel | :--chip | :--gpio | :--spi | :--i2c | :--vlcd) option=$word ;;
		:=) option=--json ;;
		:--user) connection+=(--user) ;;
		:-[a-zA-Z]* | :--*) ;;
		*) words+=("$word") ;;
		esac
	done

	case $option:$current in
	-d:* | --display:*) _lcdctl_offer_names displays ;;
	-f:* | --field:*) _lcdctl_offer_names fields ;;
	-H:* | --host:*) mapfile -t COMPREPLY < <(compgen -A hostname -- "$current") ;;
	-o:* | --output:*) _lcdctl_offer_files ;;
	--unit:*) _lcdctl_offer_names units ;;
	--panel:*) _lcdctl_offer_panels ;;
	--vlcd:*) _lcdctl_offer internal monitor resistor tied fixed ;;
	--json:*) _lcdctl_offer short pretty ;;
	--size:*) _lcdctl_offer 1 2 ;;
	--align:*) _lcdctl_offer left right center ;;
	:-*) _lcdctl_offer_options ;;
	:*) _lcdctl_offer_arguments ;;
	esac
}

complete -F _lcdctl lcdctl
