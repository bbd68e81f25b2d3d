// SPDX-License-Identifier: MIT
#include "lib/bus/i2c_probe.h"

#include "lib/base/error.h"
#include "lib/base/fd.h"
#include "lib/base/text.h"

#include <cerrno>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

// Debian 12's header does not say this itself.
extern "C" {
#include <i2c/smbus.h>
}

namespace seglcd {
namespace {

/// Returns an errno, or 0 if a chip acknowledged.
int write_nothing(int fd, unsigned long functions, unsigned address)
{
	if ((functions & I2C_FUNC_SMBUS_QUICK) != 0)
		return i2c_smbus_write_quick(fd, I2C_SMBUS_WRITE) < 0 ? errno : 0;
	if ((functions & I2C_FUNC_I2C) == 0)
		return EOPNOTSUPP;
	__u8 unsent = 0;
	i2c_msg message{static_cast<__u16>(address), 0, 0, &unsent};
	i2c_rdwr_ioctl_data messages{&message, 1};
	return ::ioctl(fd, I2C_RDWR, &messages) < 0 ? errno : 0;
}

} // namespace

Presence probe_i2c(const std::string &path, unsigned address)
{
	const Fd fd(::open(path.c_str(), O_RDWR | O_CLOEXEC));
	unsigned long functions = 0;
	if (!fd || ::ioctl(fd.get(), I2C_FUNCS, &functions) < 0)
		fail(Fault::failed, "cannot open {}: {}", path, errno_text(errno));

	const int error = ::ioctl(fd.get(), I2C_SLAVE, static_cast<unsigned long>(address)) < 0
				  ? errno
				  : write_nothing(fd.get(), functions, address);
	switch (error) {
	case 0:
		return Presence::present;
	case EBUSY:
		return Presence::driver;
	case ENXIO:
	case EREMOTEIO:
	case EIO:
		return Presence::absent;
	case EOPNOTSUPP:
	case EINVAL:
		return Presence::unknown;
	default:
		fail(Fault::failed,
		     "cannot use {}: {}; look for a short on SDA or SCL, or missing pull-ups", path,
		     errno_text(error));
	}
}

} // namespace seglcd
