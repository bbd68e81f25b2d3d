// SPDX-License-Identifier: MIT
// The verbs that draw.
#include "cli/commands/follow.h"
#include "cli/verbs.h"
#include "lib/panel/unit.h"
#include "lib/render/number.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace seglcd::cli {
namespace {

/// Throws Error for a value that cannot be shown.
using MakeEdit = std::function<Edit(const Panel &, const std::string &value)>;

Edit field_edit(const Invocation &invocation)
{
	Edit edit{.target = invocation.option("field")};
	if (invocation.has("label"))
		edit.label = invocation.option("label");
	if (invocation.has("size"))
		edit.size = parse_choice(invocation.option("size"), "--size", {"1", "2"}) == "1"
				    ? 1
				    : 2;
	if (invocation.has("align"))
		edit.align = parse_choice(invocation.option("align"), "--align", align_names());
	if (const auto step = invocation.duration("scroll")) {
		if (step->count() < min_scroll_ms || step->count() > max_scroll_ms)
			throw UsageError(fmt::format("--scroll must be from {}ms to {}s, not {}",
						     min_scroll_ms, max_scroll_ms / 1000,
						     quote(invocation.option("scroll"))));
		edit.scroll_ms = step->count();
	}
	return edit;
}

Edit dashes(const Invocation &invocation)
{
	const Edit options = field_edit(invocation);
	return {.target = options.target,
		.number = NAN,
		.label = options.label,
		.size = options.size};
}

int draw(Invocation &invocation, const std::function<void(RemoteCanvas &)> &drawing)
{
	if (LayerOptions(invocation).held)
		return hold_layer(invocation, drawing);
	RemoteCanvas canvas(invocation, invocation.display());
	drawing(canvas);
	return exit_done;
}

int draw(Invocation &invocation, const Edit &edit)
{
	return draw(invocation, [&](RemoteCanvas &canvas) { canvas.draw(edit); });
}

/// For `-`, a line that cannot be shown gives dashes, so that the last good one does not pass for
/// new. `sample` is a value that can, so that bad options are refused before any input.
int draw_value(Invocation &invocation, const MakeEdit &make, const std::string &sample)
{
	if (const std::string value = join(invocation.args, " "); value != "-")
		return draw(invocation, [&](RemoteCanvas &canvas) {
			canvas.draw(make(canvas.panel(), value));
		});

	const Panel &panel = invocation.display().panel();
	check_edit(panel, make(panel, sample));
	std::string last_warning;
	return follow_input(invocation, [&](RemoteCanvas &canvas, const std::string &line) {
		Edit edit = dashes(invocation);
		try {
			if (line.size() > max_text_bytes)
				fail(Fault::limit, "a line is longer than the limit of {} bytes",
				     max_text_bytes);
			edit = make(canvas.panel(), require_utf8(line));
			last_warning.clear();
		} catch (const Error &error) {
			if (std::exchange(last_warning, error.what()) != error.what())
				invocation.warn(error.what());
		}
		canvas.draw(edit);
	});
}

/// Where only a number will do, even a unit such as "V" cannot be meant as a word.
bool lacks_reading(std::string_view text, const FieldSpec &field = {}, std::string_view unit = {})
{
	return parse_value(text, field, unit).kind == ParsedValue::Kind::no_reading ||
	       is_known_unit(trim(text), field);
}

double parse_quantity(const std::string &word, std::string_view what)
{
	try {
		return parse_number(word).value;
	} catch (const Error &) {
		throw UsageError(fmt::format("{}, not {}", what, quote(word)));
	}
}

} // namespace

int run_text(Invocation &invocation)
{
	const auto make = [edit = field_edit(invocation)](const Panel & /*panel*/,
							  const std::string &text) mutable {
		edit.text = text;
		return edit;
	};
	return draw_value(invocation, make, "");
}

int run_number(Invocation &invocation)
{
	if (invocation.args.size() == 2 && !is_common_unit(invocation.args[1]))
		throw UsageError("number takes one value, which may end in a unit");
	const auto decimals = invocation.integer("decimals", -1);
	const std::string unit = require_utf8(invocation.option("unit"));
	Edit edit = field_edit(invocation);
	edit.pad = invocation.integer("pad", 0);

	const auto field_on = [&](const Panel &panel) -> const FieldSpec & {
		return panel.fields[check_edit(panel, dashes(invocation)).target.field].spec;
	};
	const std::string value = join(invocation.args, " ");
	if (lacks_reading(value, field_on(invocation.display().panel()), unit)) {
		RemoteCanvas canvas(invocation, invocation.display());
		canvas.draw(dashes(invocation));
		fail(Fault::invalid, "{} means that there is no reading, so {}", quote(value),
		     canvas.options.held ? "no layer is held" : "the field shows dashes");
	}
	const auto make = [&](const Panel &panel, const std::string &text) {
		const ParsedValue parsed = parse_value(text, field_on(panel), unit);
		if (parsed.kind != ParsedValue::Kind::number)
			throw Error(Fault::invalid, parsed.problem);
		set_number(edit, parsed.number);
		if (decimals)
			edit.decimals = decimals;
		return edit;
	};
	return draw_value(invocation, make, "0");
}

int run_clock(Invocation &invocation)
{
	Edit edit = field_edit(invocation);
	edit.clock = invocation.args.empty() ? "%H:%M" : invocation.args[0];
	if (edit.clock->find('%') == std::string::npos)
		invocation.warn(
			fmt::format("the format {} has no %, so it shows as it is; hours and "
				    "minutes are %H:%M",
				    quote(*edit.clock)));
	return draw(invocation, edit);
}

int run_timer(Invocation &invocation)
{
	Edit edit = field_edit(invocation);
	const std::string length = join(invocation.args, " ");
	const auto parsed = parse_duration(length);
	const bool down = !invocation.args.empty();
	if (down && !parsed)
		throw UsageError(fmt::format(
			"timer takes a duration from 1ms to 49d, such as 90s, 5m or 1h30m, not {}",
			quote(length)));
	edit.count = down ? -1 : 1;

	// A held layer is drawn again after a restart, and must not start over then.
	const Instant zero =
		std::chrono::steady_clock::now() + parsed.value_or(std::chrono::milliseconds(0));
	return draw(invocation, [&](RemoteCanvas &canvas) {
		const std::chrono::duration<double> past = std::chrono::steady_clock::now() - zero;
		edit.seconds = std::max(0.0, past.count() * *edit.count);
		canvas.draw(edit);
	});
}

int run_icon(Invocation &invocation)
{
	return draw(invocation,
		    {.target = invocation.args[0], .on = parse_switch(invocation.args[1])});
}

int run_bar(Invocation &invocation)
{
	std::string level = invocation.args[1];
	// These are still refused, but the last level must not pass for this one.
	const auto empty_bar = [&] {
		RemoteCanvas(invocation, invocation.display())
			.draw({.target = invocation.args[0], .level = 0});
	};
	if (lacks_reading(level))
		empty_bar();
	const bool percent = level.ends_with('%');
	if (percent)
		level.pop_back();
	const double value =
		parse_quantity(level, "the level must be from 0 to 1, or a percentage");
	if (!std::isfinite(value))
		empty_bar();
	return draw(invocation,
		    {.target = invocation.args[0], .level = percent ? value / 100 : value});
}

int run_segment(Invocation &invocation)
{
	const auto pin = [](const std::string &word, std::string_view name) -> unsigned {
		const std::string text = trim_lower(word);
		return parse_integer(
			text.substr(text.starts_with(trim_lower(name)) ? name.size() : 0), name, 0);
	};
	const Pair pair{pin(invocation.args[0], "SEG"), pin(invocation.args[1], "COM")};
	const bool on = parse_switch(invocation.args[2]);
	return draw(invocation, [&](RemoteCanvas &canvas) { canvas.draw(pair, on); });
}

int run_blink(Invocation &invocation)
{
	const std::string &rate = invocation.args.back();
	const double hz = trim_lower(rate) == "off"
				  ? 0
				  : parse_quantity(rate, "the rate must be off, 0.5, 1 or 2");
	if (invocation.args.size() == 2)
		return draw(invocation, {.target = invocation.args[0], .blink = hz});
	return draw(invocation, [&](RemoteCanvas &canvas) { canvas.blink_everything(hz); });
}

int run_clear(Invocation &invocation)
{
	const bool one_target = invocation.has("field") || !invocation.args.empty();
	if (one_target && invocation.has("all"))
		throw UsageError("clear takes a target or --all, not both");

	dbus::DisplayProxy &display = invocation.display();
	if (one_target) {
		const Edit edit{.target = require_utf8(invocation.args.empty()
							       ? invocation.option("field")
							       : invocation.args[0]),
				.clear = true};
		display.update(display.path(), {&edit, 1});
	} else {
		display.client().call(display.path(), dbus::canvas_interface, "Clear");
	}
	if (invocation.has("all"))
		close_own_layers(invocation);
	warn_if_offline(invocation);
	return exit_done;
}

} // namespace seglcd::cli
