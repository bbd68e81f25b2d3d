// SPDX-License-Identifier: MIT
#include "cli/commands/remote_canvas.h"

#include "cli/output/description.h"
#include "dbus/update_items.h"
#include "lib/render/canvas.h"
#include "lib/render/timing.h"

#include <climits>
#include <unistd.h>
#include <utility>

namespace seglcd::cli {
namespace {

constexpr std::string_view layer_prefix = "lcdctl ";

/// Empty if the display shows what its canvases hold.
std::string why_dark(const dbus::DisplayProxy &display)
{
	if (!display->online)
		return fmt::format("{} is offline, and will show this when it returns: {}",
				   display->name, display->problem);
	if (!display->power)
		return display->name + " is switched off, and will show this after lcdctl power on";
	if (display->all_pixels != "normal")
		return fmt::format("{} has all pixels forced {}, and will show this after lcdctl "
				   "pixels normal",
				   display->name, display->all_pixels);
	return "";
}

} // namespace

LayerOptions::LayerOptions(const Invocation &invocation)
	: timeout(invocation.duration("for").value_or(std::chrono::milliseconds(0))),
	  priority(invocation.integer("priority", INT_MIN).value_or(0)),
	  held(invocation.has("priority") && !invocation.has("for"))
{
}

RemoteCanvas::RemoteCanvas(const Invocation &invocation, dbus::DisplayProxy &display)
	: options(invocation), invocation_(invocation), display_(display)
{
}

void RemoteCanvas::draw(const Edit &edit)
{
	for (const auto &text :
	     {std::optional(edit.target), edit.text, edit.clock, edit.unit, edit.label})
		require_utf8(text.value_or(""));

	// Opening a layer renews it, so a refusal has to come before that.
	std::string subject = trim_lower(edit.target);
	const bool backlight =
		display_->can("backlight") && edit.on && dbus::is_backlight(panel(), edit.target);
	if (options.on_layer() && !backlight) {
		const Target target = check_edit(panel(), edit).target;
		if (target.kind == Target::Kind::field)
			subject = panel().fields[target.field].spec.name;
	}
	if (edit.text || edit.clock || edit.label || edit.unit)
		advise(edit);
	if (options.timeout.count() != 0 && edit.text && !warned_of_scroll_) {
		const auto pass = scroll_pass(measure(panel(), edit).scroll_steps,
					      edit.scroll_ms.value_or(display_->scroll_ms));
		warned_of_scroll_ = pass > options.timeout;
		if (warned_of_scroll_)
			invocation_.warn(fmt::format(
				"this text takes {:.1f}s to scroll by, which is longer than --for",
				pass.count() / 1e3));
	}
	send(
		edit.blink ? "blink " + subject : subject,
		[&] {
			display_.update(path_, {&edit, 1});
		},
		[&] {
			return backlight ? Frame{}
					 : frame_of(panel(), panel().resolve(edit.target).elements);
		});
}

void RemoteCanvas::draw(Pair pair, bool on)
{
	const auto set = [&](const std::string &canvas) {
		display_.client().call(canvas, dbus::canvas_interface, "SetSegments",
				       dbus::PairList{{pair.seg, pair.com, on}});
	};
	// The base refuses such a pair in the same words, and no layer is left behind.
	if (options.on_layer() && !display_.geometry().has(pair))
		set(display_.path());
	send(
		fmt::format("SEG{} COM{}", pair.seg, pair.com), [&] { set(path_); },
		[&] {
			Frame area;
			area.set(pair);
			return area;
		});
}

void RemoteCanvas::blink_everything(double hz)
{
	const auto nowhere = [] { return Frame{}; };
	if (!options.on_layer())
		return send(
			"", [&] { display_.set("Blink", hz); }, nowhere);

	std::vector<Edit> edits;
	for (const auto &icon : panel().icons)
		edits.push_back({.target = icon.first, .blink = hz});
	for (const Field &field : panel().fields)
		edits.push_back({.target = field.spec.name, .blink = hz});
	// Refuses a bad rate, and a display without a panel.
	check_edit(panel(), edits.empty() ? Edit{.blink = hz} : edits[0]);

	const auto update = [&] {
		for (std::span<const Edit> rest = edits; !rest.empty();) {
			const std::size_t count = std::min(rest.size(), dbus::max_items);
			display_.update(path_, rest.first(count));
			rest = rest.subspan(count);
		}
	};
	send("blink", update, nowhere);
}

void RemoteCanvas::advise(const Edit &edit)
{
	// The font that counts is the one on the daemon's machine.
	const std::string font = invocation_.has("host") ? "" : font_advice(panel(), edit);
	for (const std::string &advice : {clock_advice(panel(), edit), font})
		if (!advice.empty() && !std::exchange(advised_, true))
			invocation_.warn(advice);
}

/// `area` gives the pairs that are drawn on. It is called only if there are layers.
void RemoteCanvas::send(const std::string &subject, const std::function<void()> &call,
			const std::function<Frame()> &area)
{
	// The name makes a repeat of the command find the same layer. It is opened for each
	// drawing, since it may have expired.
	path_ = display_.path();
	if (options.on_layer())
		path_ = display_.open_layer(
			fmt::format("{}{} at {}{}", layer_prefix, subject, options.priority,
				    options.held ? fmt::format(" held by {}", ::getpid()) : ""),
			options.priority, options.timeout.count());
	try {
		call();
		display_.invalidate();
		std::string warning = why_dark(display_);
		if (warning.empty() &&
		    display_->layer_details.size() > (options.on_layer() ? 1 : 0))
			warning = why_covered(area());
		if (!warning.empty() && warning != last_warning_)
			invocation_.warn(warning);
		last_warning_ = warning;
	} catch (const dbus::NoObject &) {
		// A layer that has expired or was closed meanwhile would have taken the drawing
		// along.
		if (!options.on_layer())
			throw;
	}
}

std::string RemoteCanvas::why_covered(const Frame &area) const
{
	std::vector<std::tuple<std::uint32_t, std::uint32_t>> pairs;
	for (const Pair pair : lit_pairs(area))
		pairs.emplace_back(pair.seg, pair.com);
	const auto top = dbus::read<dbus::ObjectPath>(
		display_.client().call(path_, dbus::canvas_interface, "CoveredBy", pairs).get());
	for (const LayerInfo &layer : layers_of(display_, invocation_.has("host")))
		if (layer.path == top.text)
			return fmt::format(
				"on {}, some or all of this is covered by the layer {}; it shows "
				"when that layer ends, or with a higher --priority",
				display_->name, describe_layer(layer));
	return "";
}

void close_own_layers(Invocation &invocation)
{
	dbus::Client &client = invocation.client();
	for (const dbus::ObjectPath &layer : invocation.display()->layers) {
		try {
			if (client.get<std::string>(layer.text, dbus::layer_interface, "Name")
				    .starts_with(layer_prefix))
				client.call(layer.text, dbus::layer_interface, "Close");
		} catch (const Error &error) {
			// Any other failure is a layer that has just expired.
			if (error.fault == Fault::denied)
				invocation.warn(fmt::format("another user's layer stays: {}",
							    error.what()));
		}
	}
}

void warn_if_offline(Invocation &invocation)
{
	if (!invocation.display()->online)
		invocation.warn(why_dark(invocation.display()));
}

} // namespace seglcd::cli
