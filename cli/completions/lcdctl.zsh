#compdef lcdctl
# SPDX-License-Identifier: MIT

# Asks the daemon. Another host is not asked, because ssh might prompt.
_lcdctl_names() {
	local kind=${@[-1]} expl
	local -a connection names
	(( ! ${typed[(I)(-H*|--host*)]} )) || return 1
	local at=${typed[(I)(-d|--display)]}
	(( at )) && [[ $kind != displays ]] && connection=(--display ${(Q)typed[at+1]})
	[[ $kind != displays ]] && connection+=(${(Q)${(M)typed:#(--display=|-d)?*}})
	connection+=(${(M)typed:#--user})
	names=(${(f)"$(${~typed[1]} $connection names $kind 2>/dev/null)"})
	_wanted $kind expl $kind compadd -a names
}

_lcdctl_panels() {
	compadd -- ${${(f)"$(${~typed[1]} --no-legend panels 2>/dev/null)"}%% *} || _files -g '*.toml'
}

local curcontext=$curcontext state line ret=1
local -A opt_args
local -a typed=($words) verbs common field layer scroll arguments

verbs=(
	'list:list the displays'
	'status:describe the display'
	'show:draw the glass in the terminal'
	'watch:draw the glass live'
	'snapshot:draw the glass as SVG'
	'text:show text'
	'number:show a number'
	'clock:show the time'
	'timer:count down, or up from zero'
	'image:draw a PBM image on a dot matrix'
	'icon:switch an icon'
	'bar:fill a bar'
	'segment:switch one pair of pins'
	'blink:blink the glass or a part of it'
	'clear:clear the glass or a part of it'
	'contrast:print or set the contrast'
	'power:switch the display'
	'backlight:switch the backlight'
	'tone:sound the buzzer'
	'pixels:force all pixels on or off'
	'test:light everything, then each digit and icon'
	'reset:set the chip up from scratch'
	'detect:list the buses, and the chips that answer'
	'setup:add a display'
	'map:work out a panel file'
	'panels:list the panel library'
	'reload:apply a changed config'
	'help:explain a verb'
)
common=(
	'(-d --display)'{-d+,--display=}'[display to use]:display:_lcdctl_names displays'
	'(-H --host --user)'{-H+,--host=}'[reach another machine over ssh]:host:_user_at_host'
	'(-H --host --system)--user[use the session bus]'
	'(--user)--system[use the system bus]'
	'(-j)--json=-[print JSON]::layout:(short pretty)'
	'(--json)-j[print JSON]'
	'(-q --quiet)'{-q,--quiet}'[print no warnings]'
	'--no-legend[print no table headers]'
	'--no-pager[use no pager]'
)
field=(
	'(-f --field)'{-f+,--field=}'[field to draw in]:field:_lcdctl_names fields'
	'--align=[alignment]:alignment:(left right center)'
	'--label=[text to show before the value]:label'
	'--size=[size of the characters on a dot matrix]:size:(1 2)'
)
layer=(
	'--for=[draw over the content for this long]:duration'
	'--priority=[draw over the content at this priority]:priority'
)
scroll=('--scroll=[time for each step of scrolling]:duration')

_arguments -C $common '(- *)'{-h,--help}'[print the usage]' '(- *)--version[print the version]' \
	'(-): :{_describe verb verbs}' '(-)*:: :->arguments' && ret=0
[[ $state == arguments ]] || return ret

case $words[1] in
status | show | watch) arguments=(':display:_lcdctl_names displays') ;;
help) arguments=(': :{_describe verb verbs}') ;;
text) arguments=($field $layer $scroll '*:text:()') ;;
number)
	arguments=($field $layer '--decimals=[the most decimals to show]:count'
		'--unit=[unit of the value]:unit:_lcdctl_names units'
		'--pad=[fill with zeros to this many digits]:count' ':value:()')
	;;
clock) arguments=($field $layer $scroll ':format:_date_formats') ;;
timer) arguments=($field $layer ':duration:()') ;;
image) arguments=($field[1,2] $layer ':file:_files -g "*.pbm"') ;;
icon) arguments=($layer ':icon:_lcdctl_names icons' ':state:(on off)') ;;
bar) arguments=($layer ':bar:_lcdctl_names bars' ':level:()') ;;
segment) arguments=($layer ':SEG:()' ':COM:()' ':state:(on off)') ;;
blink)
	arguments=($layer ':target or rate:{_lcdctl_names targets; compadd off 0.5 1 2}'
		':rate:(off 0.5 1 2)')
	;;
clear) arguments=('--all[also end --for and --priority]' ':target:_lcdctl_names targets') ;;
contrast) arguments=(":contrast:($(print {0..15}))") ;;
power | backlight) arguments=(':state:(on off)') ;;
tone) arguments=(':frequency:(2000 4000)' ':milliseconds:()') ;;
pixels) arguments=(':state:(on off normal)') ;;
test) arguments=('--step=[time for each step]:duration') ;;
snapshot) arguments=(':file:_files -g "*.svg"') ;;
setup)
	arguments=('--name=[name of the display]:name' '--chip=[controller]:chip'
		'--panel=[panel of the library, or a file]:panel:_lcdctl_panels'
		'(--spi --i2c)--gpio=[GPIO lines]:CS,WR,DATA' '(--gpio --i2c)--spi=[SPI port]:BUS.CS'
		'(--gpio --spi)--i2c=[I2C bus]:bus'
		'--vlcd=[wiring of the VLCD pin]:wiring:(internal monitor resistor tied fixed)')
	;;
map)
	arguments=('(-o --output)'{-o+,--output=}'[panel file to write]:file:_files'
		'--force[overwrite the file]')
	;;
esac
_arguments -S $common $arguments
