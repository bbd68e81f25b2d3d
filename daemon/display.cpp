// SPDX-License-Identifier: MIT
#include "daemon/display.h"

#include "daemon/state/state_files.h"
#include "lib/service/log.h"

#include <algorithm>
#include <utility>

namespace seglcd {
namespace {

/// Changes within this time share one write, and a crash loses no older ones.
constexpr std::chrono::milliseconds save_delay{500};

Blink chip_blink(double hz)
{
	return hz == 0.5 ? Blink::half_hz : static_cast<Blink>(hz == 0 ? 0 : hz + 1);
}

} // namespace

Display::Display(DisplayConfig config, const Context &context)
	: state{{config.panel, config.geometry}}, hardware(config_, context.loop, context.workers),
	  config_(std::move(config)), context_(context),
	  next_frame_(context.loop, [this] { redraw(); }),
	  next_save_(context.loop, [this] { save(); })
{
	const SavedState saved = context_.files.load(config_.name);
	restore(saved);
	saved_settings_ = saved.settings.value_or(settings_to_save(state, config_));
	if (saved.settings || saved.content)
		save();
	hardware.attach();
}

Display::~Display()
{
	try {
		hardware.detach(state_at_exit());
		hardware.fail_waiters();
		if (next_save_.pending())
			save();
	} catch (const std::exception &error) {
		log_line(Severity::error, error.what());
	}
}

void Display::reconfigure(DisplayConfig config)
{
	const bool reattach = config.hardware != config_.hardware || config.bus != config_.bus;
	const bool same_chip = config.hardware.setup.chip == config_.hardware.setup.chip &&
			       config.hardware.describe() == config_.hardware.describe();
	if (reattach)
		hardware.detach(same_chip ? std::nullopt : std::optional(state_at_exit()));
	if (same_panel(config.panel->spec, config_.panel->spec))
		config.panel = config_.panel;

	const SavedState saved{settings_to_save(state, config_), content_to_save(state, config_)};
	config_ = std::move(config);
	restore(saved);
	save();
	if (reattach)
		hardware.attach();
	redraw();
}

void Display::redraw()
{
	render();
	on_redraw();
	hardware.send();
}

void Display::redraw_and_save()
{
	redraw();
	if (!next_save_.pending())
		next_save_.set_after(save_delay);
}

void Display::restore(const SavedState &saved)
{
	const auto lost = reconcile(state, saved, config_, std::chrono::steady_clock::now());
	if (!lost.empty())
		log(Severity::warning,
		    "{}: left out {} things that were drawn for another panel, such as: {}",
		    config_.name, lost.size(), lost[0]);
	render();
}

/// Works out what the hardware should do now, and when that will change by itself.
void Display::render()
{
	const Now now = Now::read();
	const Instant expiry = state.layers.expire(now.steady);
	const bool chip_blinks = config_.hardware.setup.chip->has(Feature::blink);
	rendering_ = state.layers.render(now, {.blink_hz = chip_blinks ? 0 : state.blink_hz,
					       .scroll_ms = config_.scroll_ms,
					       .blink_clocks = blink_clocks()});
	next_frame_.set(std::min(expiry, state.power ? rendering_.until : never));

	DesiredState &desired = hardware.desired;
	desired.frame = rendering_.frame;
	desired.settings = {.power = state.power,
			    .blink = chip_blinks ? chip_blink(state.blink_hz) : Blink::off,
			    .contrast = state.contrast,
			    .pixels = state.pixels};
	desired.backlight = state.layers.backlight().value_or(state.backlight);
	desired.refresh = config_.refresh;
}

DesiredState Display::state_at_exit() const
{
	DesiredState last = hardware.desired;
	if (config_.keep_on_exit)
		last.frame = frame_to_keep(state);
	last.settings.power = state.power && config_.keep_on_exit;
	last.settings.timers = false;
	last.backlight = state.backlight;
	return last;
}

void Display::save()
{
	const SavedSettings settings = settings_to_save(state, config_);
	if (std::exchange(saved_settings_, settings) != settings)
		context_.files.save(config_.name, settings);
	context_.files.save(config_.name, content_to_save(state, config_));
}

} // namespace seglcd
