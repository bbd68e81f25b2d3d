// SPDX-License-Identifier: MIT
#include "daemon/state/layer_stack.h"

#include "lib/base/text.h"

#include <algorithm>
#include <utility>

namespace seglcd {
namespace {

void renew(Layer &layer, Instant now)
{
	layer.expires = layer.timeout.count() == 0 ? never : now + layer.timeout;
}

Frame covered_by(const Canvas &canvas)
{
	Frame covered = canvas.raw_covered();
	const auto cover = [&](ElementId element) {
		for (const Pair pair : canvas.panel().elements[element].pairs)
			covered.set(pair);
	};
	for (const auto &[index, drawn] : canvas.fields()) {
		const Field &field = canvas.panel().fields[index];
		std::ranges::for_each(field.elements, cover);
		std::ranges::for_each(drawn.content.icons, cover);
		if (drawn.has_unit())
			std::ranges::for_each(field.symbols, cover);
	}
	for (const auto &entry : canvas.elements())
		cover(entry.first);
	return covered;
}

} // namespace

LayerStack::LayerStack(const std::shared_ptr<const Panel> &panel, Geometry geometry)
	: base_(panel, geometry)
{
}

Layer &LayerStack::open_layer(const std::string &name, const Caller &client, int priority,
			      std::chrono::milliseconds timeout, Instant now)
{
	if (name.size() > max_layer_name)
		fail(Fault::limit, "the layer name {} is longer than the limit of {} bytes",
		     quote(name), max_layer_name);

	auto layer = std::ranges::find_if(layers_, [&](const Layer &other) {
		return !name.empty() && other.name == name && other.owned_by(client);
	});
	if (layer == layers_.end()) {
		const auto owned = std::ranges::count_if(
			layers_, [&](const Layer &other) { return other.owned_by(client); });
		if (static_cast<std::size_t>(owned) >= max_layers_per_client)
			fail(Fault::limit,
			     "you have reached the limit of {} layers on this display; close some",
			     max_layers_per_client);
		if (layers_.size() >= max_layers_per_display)
			fail(Fault::limit, "this display has reached the limit of {} layers",
			     max_layers_per_display);
		layer = layers_.insert(
			layers_.end(),
			{.id = ++last_id_, .name = name, .owner = client, .canvas = base_.blank()});
	}
	layer->priority = priority;
	layer->timeout = timeout;
	if (timeout.count() == 0)
		layer->openers.insert(client.connection);
	else
		layer->openers.clear();
	renew(*layer, now);
	return *layer;
}

Layer *LayerStack::find_layer(std::uint64_t id)
{
	const auto layer = std::ranges::find(layers_, id, &Layer::id);
	return layer == layers_.end() ? nullptr : &*layer;
}

void LayerStack::drawn_on(std::uint64_t id, Instant now)
{
	const auto layer = std::ranges::find(layers_, id, &Layer::id);
	renew(*layer, now);
	layers_.splice(layers_.end(), layers_, layer);
}

void LayerStack::close_layer(std::uint64_t id)
{
	layers_.remove_if([&](const Layer &layer) { return layer.id == id; });
}

bool LayerStack::close_layers_of(const std::string &connection)
{
	return layers_.remove_if([&](Layer &layer) {
		return layer.openers.erase(connection) > 0 && layer.openers.empty();
	}) > 0;
}

Instant LayerStack::expire(Instant now)
{
	const auto end = [](const Layer &layer) {
		return std::min(layer.expires, layer.alive_until);
	};
	layers_.remove_if([&](const Layer &layer) { return end(layer) <= now; });
	Instant next = never;
	for (const Layer &layer : layers_)
		next = std::min(next, end(layer));
	return next;
}

void LayerStack::replace_base(Canvas base, Instant now)
{
	if (&base.panel() != &base_.panel() || base.geometry() != base_.geometry()) {
		for (Layer &layer : layers_) {
			const Canvas old = std::exchange(layer.canvas, base.blank());
			layer.canvas.adopt(old.to_edits(Canvas::Bars::as_levels), old.raw_pairs(),
					   now);
		}
	}
	base_ = std::move(base);
}

std::vector<const Layer *> LayerStack::layers() const
{
	std::vector<const Layer *> order;
	for (const Layer &layer : layers_)
		order.insert(std::ranges::upper_bound(order, layer.priority, {}, &Layer::priority),
			     &layer);
	return order;
}

Rendering LayerStack::render(const Now &now, const RenderOptions &options) const
{
	std::vector<const Canvas *> canvases = {&base_};
	for (const Layer *layer : layers())
		canvases.push_back(&layer->canvas);
	return seglcd::render(canvases, now, options);
}

Canvas LayerStack::flatten(Instant now) const
{
	Canvas flat = base_;
	for (const Layer *layer : layers()) {
		std::vector<Edit> edits = layer->canvas.to_edits(Canvas::Bars::as_steps, now);
		// Whatever does more than blink also hides the blinking below.
		for (Edit &edit : edits)
			edit.clear = edit != Edit{.target = edit.target, .blink = edit.blink};
		flat.apply(edits, now);
	}
	return flat;
}

std::optional<bool> LayerStack::backlight() const
{
	std::optional<bool> top;
	for (const Layer *layer : layers())
		if (layer->backlight)
			top = layer->backlight;
	return top;
}

const Layer *LayerStack::covering(std::uint64_t id, std::span<const Pair> pairs) const
{
	const std::vector<const Layer *> order = layers();
	for (auto layer = order.rbegin(); layer != order.rend() && (*layer)->id != id; ++layer) {
		const Frame covered = covered_by((*layer)->canvas);
		if (std::ranges::any_of(pairs, [&](Pair pair) {
			    return base_.geometry().has(pair) && covered.lit(pair);
		    }))
			return *layer;
	}
	return nullptr;
}

} // namespace seglcd
