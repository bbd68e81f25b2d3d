// SPDX-License-Identifier: MIT
#include "daemon/objects/display_commands.h"

#include "lib/chip/vlcd.h"
#include "lib/render/timing.h"

#include <algorithm>

namespace seglcd {
namespace {

constexpr unsigned max_tone_ms = 60000;

const Hardware &hardware_of(const DisplayObject &object)
{
	return object.config().hardware;
}

void require(const DisplayObject &object, Feature feature, const char *what)
{
	const Chip &chip = *hardware_of(object).setup.chip;
	if (!chip.has(feature))
		fail(Fault::unsupported, "the {} has no {}", chip.name, what);
}

/// The write of a property returns at once, so its signal cannot wait for the worker.
template <typename T>
void change(DisplayObject &object, T DisplayState::*member, T value)
{
	object.display().state.*member = value;
	object.display().redraw_and_save();
	object.announce();
}

void open_layer(DisplayObject &object, const Call &call, const std::string &name,
		std::int32_t priority, std::uint32_t timeout_ms)
{
	object.open_layer(call, name, priority, std::chrono::milliseconds(timeout_ms));
}

void tone(DisplayObject &object, const Call &call, std::uint32_t hz, std::uint32_t ms)
{
	require(object, Feature::tone, "buzzer output");
	if (hz != 2000 && hz != 4000)
		fail(Fault::invalid, "cannot sound {} Hz; the tones are 2000 and 4000", hz);
	if (ms > max_tone_ms)
		fail(Fault::invalid, "the tone is {} ms long, but must be at most {}", ms,
		     max_tone_ms);

	WorkerClient &hardware = object.display().hardware;
	hardware.desired.tones++;
	hardware.desired.tone_hz = hz;
	hardware.desired.tone_length = std::chrono::milliseconds(ms);
	hardware.send();
	reply_when_written(object.display(), call);
}

void reset(DisplayObject &object, const Call &call)
{
	object.display().hardware.desired.resets++;
	object.display().hardware.send();
	reply_when_written(object.display(), call);
}

void read_ram(DisplayObject &object, const Call &call)
{
	require(object, Feature::read, "way to read its RAM");
	if (hardware_of(object).spi)
		fail(Fault::unsupported,
		     "a chip on SPI cannot be read; that needs GPIO wiring with gpio.rd");
	if (!hardware_of(object).can_read())
		fail(Fault::unsupported,
		     "reading the {} needs its RD pin wired, and named as gpio.rd",
		     hardware_of(object).setup.chip->name);

	Display &display = object.display();
	display.hardware.desired.reads++;
	display.hardware.send();
	display.hardware.when_written([call, &display](bool written) {
		const HardwareStatus &status = display.hardware.status();
		if (!display.config().hardware.can_read())
			call.refuse(Fault::failed,
				    "cannot read the RAM: a reload changed the hardware");
		else if (written)
			call.reply(com_masks(status.ram, display.config().geometry));
		else
			call.refuse(Fault::failed,
				    "cannot read the RAM: " + (status.online ? "the bus is too slow"
									     : status.problem));
	});
}

const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD_WITH_ARGS("OpenLayer", SD_BUS_ARGS("s", name, "i", priority, "u", timeout_ms),
				SD_BUS_RESULT("o", layer), method<open_layer>, anyone),
	SD_BUS_METHOD_WITH_ARGS("Tone", SD_BUS_ARGS("u", hz, "u", ms), SD_BUS_NO_RESULT,
				method<tone>, anyone),
	SD_BUS_METHOD_WITH_ARGS("Reset", SD_BUS_NO_ARGS, SD_BUS_NO_RESULT, method<reset>, anyone),
	SD_BUS_METHOD_WITH_ARGS("ReadRam", SD_BUS_NO_ARGS, SD_BUS_RESULT("aq", segments),
				method<read_ram>, anyone),
	SD_BUS_SIGNAL("Irq", "", 0),
	SD_BUS_SIGNAL_WITH_ARGS("Changed", SD_BUS_ARGS("s", what), 0),
	SD_BUS_VTABLE_END,
};

} // namespace

void set_power(DisplayObject &object, const Call & /*call*/, bool on)
{
	change(object, &DisplayState::power, on);
}

void set_blink_rate(DisplayObject &object, const Call & /*call*/, double hz)
{
	check_blink_rate(hz);
	change(object, &DisplayState::blink_hz, hz);
}

void set_contrast(DisplayObject &object, const Call & /*call*/, std::uint32_t contrast)
{
	if (const Setup &setup = hardware_of(object).setup; !has_contrast(setup))
		throw Error(Fault::unsupported, contrast_refusal(setup));
	if (contrast > max_contrast)
		fail(Fault::invalid, "the contrast is {}, but must be from 0 to {}", contrast,
		     max_contrast);
	change(object, &DisplayState::contrast, contrast);
}

void set_backlight(DisplayObject &object, const Call & /*call*/, bool on)
{
	require_backlight(object.config());
	change(object, &DisplayState::backlight, on);
}

void set_all_pixels(DisplayObject &object, const Call & /*call*/, const std::string &mode)
{
	const auto found = std::ranges::find(pixel_modes, mode);
	if (found == pixel_modes.end())
		fail(Fault::invalid, "AllPixels is {}, but must be {}", quote(mode),
		     alternatives(pixel_modes));
	require(object, Feature::pixels, "command for all pixels; use lcdctl test or raw segments");
	change(object, &DisplayState::pixels, static_cast<Pixels>(found - pixel_modes.begin()));
}

dbus::Slot add_display_methods(sd_bus *bus, DisplayObject &object)
{
	return add_interface(bus, object.path(), dbus::display_interface, vtable, &object);
}

std::vector<std::uint16_t> com_masks(const Frame &frame, const Geometry &geometry)
{
	std::vector<std::uint16_t> coms(geometry.last_seg + 1);
	for (unsigned seg = geometry.first_seg; seg <= geometry.last_seg; seg++)
		coms[seg] = frame.coms[seg] & ((1U << geometry.commons) - 1);
	return coms;
}

} // namespace seglcd
