// SPDX-License-Identifier: MIT
#include "daemon/hardware/connection.h"

#include "lib/bus/bit_bang_wire.h"
#include "lib/bus/i2c_dev.h"
#include "lib/bus/spi_wire.h"

#include <thread>
#include <utility>

namespace seglcd {
namespace {

/// Every chip wants its bus quiet for this long after power, which may have come just now.
constexpr std::chrono::milliseconds power_on_time{1};

class RealConnection final : public ChipConnection {
public:
	RealConnection(Hardware hardware, LinePool &pool)
		: hardware_(std::move(hardware)), pool_(pool)
	{
		if (hardware_.i2c)
			i2c_ = std::make_unique<I2cDev>(hardware_.i2c->bus, hardware_.i2c->address);
		if (hardware_.bit_banged())
			cs_.emplace(hardware_.gpio->chip, std::vector{hardware_.gpio->cs});
	}

	Device open() override
	{
		// Some other kind of chip may live at the mistaken address.
		if (const std::string mistake = hardware_.address_mistake(); !mistake.empty())
			throw Error(Fault::failed, mistake);

		if (hardware_.spi) {
			spi_ = std::make_unique<SpiDev>(*hardware_.spi);
			wire_ = std::make_unique<SpiWire>(*spi_, hardware_.pulse);
		} else if (hardware_.gpio) {
			pins_ = std::make_unique<GpioPins>(*hardware_.gpio, *cs_, pool_);
			wire_ = std::make_unique<BitBangWire>(*pins_, hardware_.pulse);
		}
		std::this_thread::sleep_for(power_on_time);
		return {hardware_.setup, i2c_.get(), wire_.get()};
	}

	/// CS stays held, and high: the chip must not take in the frames of another on its bus.
	void close() override
	{
		finish();
		if (cs_)
			cs_->park();
		wire_.reset();
		pins_.reset();
		spi_.reset();
		irq_.reset();
	}

	void finish() override
	{
		if (i2c_)
			i2c_->release();
	}

	/// The line stays held while the chip is offline, since a released one may float.
	void set_backlight(bool on) override
	{
		if (!hardware_.backlight)
			return;
		const bool level = on != hardware_.backlight->active_low;
		// A line that is taken anew must start at the level that is wanted now.
		if (!std::exchange(backlight_works_, false))
			backlight_.emplace(hardware_.backlight->chip,
					   std::vector<std::string>{hardware_.backlight->line},
					   level ? GpioBank::Start::high : GpioBank::Start::low);
		backlight_->set(level ? 1 : 0);
		backlight_works_ = true;
	}

	void watch_irq() override
	{
		if (hardware_.has_irq() && !irq_)
			irq_ = GpioBank(hardware_.gpio->chip).edges(hardware_.gpio->irq);
	}

	int irq_fd() override { return irq_ ? irq_->fd() : -1; }

	unsigned take_irqs() override
	{
		std::unique_ptr<GpioEdges> line = std::move(irq_);
		const int count = line->take();
		if (count < 0)
			fail_gpio_call("the IRQ line's GPIO chip");
		irq_ = std::move(line);
		return count;
	}

private:
	Hardware hardware_;
	LinePool &pool_;
	std::unique_ptr<I2cDev> i2c_;
	std::optional<HeldLines> cs_;
	std::unique_ptr<GpioPins> pins_;
	std::unique_ptr<SpiDev> spi_;
	std::unique_ptr<ThreeWireBus> wire_;
	std::unique_ptr<GpioEdges> irq_;
	std::optional<HeldLines> backlight_;
	bool backlight_works_ = false;
};

} // namespace

std::unique_ptr<ChipConnection> make_real_connection(const Hardware &hardware, LinePool &pool)
{
	return std::make_unique<RealConnection>(hardware, pool);
}

} // namespace seglcd
