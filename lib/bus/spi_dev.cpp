// SPDX-License-Identifier: MIT
#include "lib/bus/spi_dev.h"

#include "lib/base/error.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

#include <cerrno>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

namespace seglcd {
namespace {

[[noreturn]] void fail_missing(const SpiWiring &wiring)
{
	std::vector<std::string> others;
	for (const DirectoryEntry &entry : list_directory("/dev"))
		if (entry.name.starts_with(fmt::format("spidev{}.", wiring.bus)))
			others.push_back(entry.name.substr(entry.name.find('.') + 1));
	if (!others.empty())
		fail(Fault::failed,
		     "{} does not exist; spi.cs counts the port's chip selects (0 is CE0) and is "
		     "no "
		     "GPIO number: set it to {}",
		     wiring.path(), alternatives(others));
	fail(Fault::failed,
	     "{} does not exist: SPI is not enabled; on a Raspberry Pi set {}, and reboot",
	     wiring.path(),
	     wiring.bus == 0 ? "dtparam=spi=on with raspi-config"
			     : fmt::format("dtoverlay=spi{}-1cs in config.txt", wiring.bus));
}

} // namespace

std::string SpiWiring::path() const
{
	return fmt::format("/dev/spidev{}.{}", bus, cs);
}

SpiDev::SpiDev(SpiWiring wiring)
	: path_(wiring.path()), fd_(::open(path_.c_str(), O_RDWR | O_CLOEXEC))
{
	if (!fd_ && (errno == ENOENT || errno == ENODEV || errno == ENXIO))
		fail_missing(wiring);
	if (!fd_ && (errno == EACCES || errno == EPERM))
		fail(Fault::failed,
		     "no permission to open {}; give it to the group spi, and add the user that "
		     "runs seglcdd to that group",
		     path_);
	// Modes 0 and 3 both latch on the rising edge. A Pi 5 moves the clock to its idle level
	// only after CS has fallen: in mode 3 that edge would be an extra bit, and in mode 0 it
	// falls.
	const std::uint8_t mode = SPI_MODE_0;
	if (!fd_ || ::ioctl(fd_.get(), SPI_IOC_WR_MODE, &mode) < 0)
		fail(Fault::failed, "cannot set up {}: {}", path_, errno_text(errno));
}

void SpiDev::write(const std::vector<Transfer> &transfers, std::chrono::microseconds pulse)
{
	std::vector<spi_ioc_transfer> message;
	message.reserve(transfers.size());
	for (const Transfer &bytes : transfers)
		message.push_back({
			.tx_buf = reinterpret_cast<std::uintptr_t>(bytes.data()),
			.len = static_cast<__u32>(bytes.size()),
			.speed_hz = static_cast<__u32>(std::chrono::seconds(1) / (2 * pulse)),
			.delay_usecs = static_cast<__u16>(pulse.count()),
			.bits_per_word = 8,
			// On the last transfer this would keep CS low.
			.cs_change = &bytes != &transfers.back(),
		});

	// SPI_IOC_MESSAGE() takes only a constant.
	const auto request =
		_IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, message.size() * sizeof(spi_ioc_transfer));
	if (::ioctl(fd_.get(), request, message.data()) < 0)
		fail(Fault::failed, "cannot write to {}: {}", path_,
		     errno == ESHUTDOWN ? "its SPI port is gone" : errno_text(errno));
}

} // namespace seglcd
