// SPDX-License-Identifier: MIT
#pragma once

#include "lib/render/render.h"

#include <list>
#include <set>

namespace seglcd {

inline constexpr std::size_t max_layers_per_client = 32;
inline constexpr std::size_t max_layers_per_display = 128;
inline constexpr std::size_t max_layer_name = 255;

struct Caller {
	std::string connection;
	unsigned uid = 0;
};

struct Layer {
	std::uint64_t id = 0;
	std::string name;
	Caller owner; ///< A named layer belongs to the user, an unnamed one to the connection.
	int priority = 0;
	std::chrono::milliseconds timeout{};
	Instant expires = never;
	Instant alive_until = never; ///< Set by KeepAlive. Drawing does not move it.
	/// Without a timeout, it lasts while any of these connections does.
	std::set<std::string> openers;
	Canvas canvas;
	std::optional<bool> backlight;

	bool owned_by(const Caller &client) const
	{
		return name.empty() ? client.connection == owner.connection
				    : client.uid == owner.uid;
	}
};

/// One display's base content and the layers above it.
class LayerStack {
public:
	LayerStack(const std::shared_ptr<const Panel> &panel, Geometry geometry);

	/// Makes a layer, or gives the client's one of that name a new priority and timeout.
	Layer &open_layer(const std::string &name, const Caller &client, int priority,
			  std::chrono::milliseconds timeout, Instant now);
	/// Null once it has been closed or has expired.
	Layer *find_layer(std::uint64_t id);
	/// Renews a layer that was drawn on, and puts it above the others of its priority.
	void drawn_on(std::uint64_t id, Instant now);
	void close_layer(std::uint64_t id);
	/// Closes what only this connection kept open. Returns whether there was any.
	bool close_layers_of(const std::string &connection);
	/// Closes what has timed out, and returns when the next will.
	Instant expire(Instant now);

	/// Moves the layers to the glass of a new base, as far as it has room for their content.
	void replace_base(Canvas base, Instant now);

	Rendering render(const Now &now, const RenderOptions &options) const;
	/// What is left uncovered of the base and the layers, on one canvas. Without raw pairs.
	Canvas flatten(Instant now) const;
	/// What the top layer that covers the backlight wants of it.
	std::optional<bool> backlight() const;
	/// The top layer that covers any of these pairs of a layer, or with 0 of the base. Or null.
	const Layer *covering(std::uint64_t id, std::span<const Pair> pairs) const;

	Canvas &base() { return base_; }
	const Canvas &base() const { return base_; }
	/// The lowest first.
	std::vector<const Layer *> layers() const;

private:
	Canvas base_;
	std::list<Layer> layers_; ///< The least recently drawn first.
	std::uint64_t last_id_ = 0;
};

} // namespace seglcd
