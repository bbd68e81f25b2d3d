// SPDX-License-Identifier: MIT
#include "feed/sources/undervoltage.h"

#include "feed/sources/kernel_files.h"
#include "lib/base/fd.h"

#include <fcntl.h>
#include <poll.h>

namespace seglcd::feed {

/// The driver clears its flag every 2 s, but marks an open file whenever the flag changes.
struct Undervoltage::Watch {
	explicit Watch(const std::string &path) : fd(::open(path.c_str(), O_RDONLY | O_CLOEXEC))
	{
		changed();
	}

	bool changed() const
	{
		pollfd file{fd.get(), POLLPRI, 0};
		const bool marked = ::poll(&file, 1, 0) > 0;
		// Reading takes the mark away. It fails if the device has gone.
		char flag[8];
		return ::pread(fd.get(), flag, sizeof(flag), 0) > 0 && marked;
	}

	Fd fd;
};

Outcome Undervoltage::operator()()
{
	for (const std::string &device : kernel_entries("/sys/class/hwmon")) {
		if (read_attribute(device + "/name") != "rpi_volt")
			continue;
		const std::string path = device + "/in0_lcrit_alarm";
		// The new one is opened first, so that no dip falls between the two.
		const auto last = std::exchange(watch_, std::make_shared<Watch>(path));
		const bool dipped = read_number(path) != 0 || (last && last->changed());
		return Value::of_text(dipped ? "yes" : "no");
	}
	return Outcome::failed("this machine has no sensor rpi_volt, as a Raspberry Pi does");
}

} // namespace seglcd::feed
