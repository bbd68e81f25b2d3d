// SPDX-License-Identifier: MIT
#include "cli/output/description.h"

#include "dbus/update_items.h"

#include <pwd.h>
#include <set>

namespace seglcd::cli {

VisibleContent::VisibleContent(const dbus::DisplayProxy &display)
{
	const Panel &panel = display.panel();
	const Frame frame = display.frame();
	std::vector<Edit> edits = dbus::to_edits(display->visible_content);
	if (!edits.empty() && dbus::is_backlight(panel, edits.back().target)) {
		backlight = edits.back().on;
		edits.pop_back();
	}
	for (const Edit &edit : edits) {
		if (edit.blink)
			blinking[edit.target] = *edit.blink;
		if (edit.text || edit.clock || edit.number || edit.number_text || edit.seconds)
			fields[edit.target] = edit;
	}

	std::set<std::string> names;
	for (const auto &[name, element] : panel.icons)
		if (panel.shows(frame, element))
			names.insert(name);
	// The frame may be that of a dark phase.
	const bool blinks = display->power && (display->blink_hz != 0 || !blinking.empty());
	for (const Edit &edit : edits)
		if (edit.on.value_or(false) &&
		    (blinks || panel.shows(frame, panel.resolve(edit.target).elements[0])))
			names.insert(edit.target);
	lit.assign(names.begin(), names.end());
}

std::vector<LayerInfo> layers_of(const dbus::DisplayProxy &display, bool remote)
{
	std::vector<LayerInfo> layers;
	for (const auto &[path, name, uid, priority, left] : display->layer_details) {
		const passwd *user = remote ? nullptr : ::getpwuid(uid);
		layers.insert(layers.begin(),
			      {path.text, name, uid, user ? user->pw_name : std::to_string(uid),
			       priority, std::chrono::milliseconds(left)});
	}
	return layers;
}

std::string describe_layer(const LayerInfo &layer)
{
	return fmt::format("{}, owner {}, priority {}",
			   layer.name.empty() ? "(unnamed)" : '"' + layer.name + '"', layer.owner,
			   layer.priority);
}

std::map<std::string, std::vector<std::string>> units_of(const Panel &panel)
{
	std::map<std::string, std::vector<std::string>> units;
	for (const Field &field : panel.fields)
		for (const auto &unit : field.spec.units)
			units[field.spec.name].push_back(unit.first);
	return units;
}

std::vector<std::string> bar_names(const Panel &panel)
{
	std::vector<std::string> names;
	names.reserve(panel.spec.bars.size());
	for (const BarSpec &bar : panel.spec.bars)
		names.push_back(bar.name);
	return names;
}

Frame frame_of(const Panel &panel, const std::vector<ElementId> &elements)
{
	Frame frame;
	for (const ElementId element : elements)
		for (const Pair pair : panel.elements[element].pairs)
			frame.set(pair);
	return frame;
}

std::vector<Pair> lit_pairs(const Frame &frame)
{
	std::vector<Pair> pairs;
	for (unsigned seg = 0; seg < max_segs; seg++)
		for (unsigned com = 0; com < max_commons; com++)
			if (frame.lit({seg, com}))
				pairs.push_back({seg, com});
	return pairs;
}

} // namespace seglcd::cli
