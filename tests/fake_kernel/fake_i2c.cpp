// SPDX-License-Identifier: MIT
// The ioctls of i2c-dev.
#include "tests/fake_kernel/kernel.h"

#include <algorithm>
#include <cerrno>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

namespace fake {
namespace {

int transfer(const Call &call, unsigned address, bool reading, std::span<std::uint8_t> bytes)
{
	if (const int error = call.fault())
		return error;
	Node &node = call.node;
	if (!reading && bytes.size() > node.longest_write)
		return -EINVAL;
	const nanoseconds start = std::max(now(), node.busy_until);
	if (node.byte_time.count() > 0) {
		node.busy_until = start + node.byte_time * (1 + bytes.size());
		call.lock.sleep_until(node.busy_until);
	}

	bool ack = false;
	for (Chip &chip : call.kernel.chips) {
		if (chip.node != call.kernel.index(node) || chip.address != address)
			continue;
		ack |= reading ? chip.model.read(bytes) : chip.model.write(bytes, now());
		call.kernel.record(chip);
	}
	call.kernel.trace(node, start, now(), address, 1 + bytes.size());
	return ack ? 0 : -EREMOTEIO;
}

int plain(const Call &call, const i2c_rdwr_ioctl_data &request)
{
	if (!(call.node.functions & I2C_FUNC_I2C))
		return -EOPNOTSUPP;
	if (request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return -EINVAL;
	for (const i2c_msg &message : std::span(request.msgs, request.nmsgs))
		if (const int error = transfer(call, message.addr, message.flags & I2C_M_RD,
					       {message.buf, message.len}))
			return error;
	return request.nmsgs;
}

/// The adapter has no read but that of one byte, as no other suits these chips.
int smbus(const Call &call, const i2c_smbus_ioctl_data &request)
{
	i2c_smbus_data *data = request.data;
	if (request.read_write == I2C_SMBUS_READ) {
		if (request.size != I2C_SMBUS_BYTE ||
		    !(call.node.functions & I2C_FUNC_SMBUS_READ_BYTE))
			return -EOPNOTSUPP;
		return transfer(call, call.file.address, true, {&data->byte, 1});
	}

	std::vector<std::uint8_t> bytes = {request.command};
	switch (request.size) {
	case I2C_SMBUS_QUICK:
		if (!(call.node.functions & I2C_FUNC_SMBUS_QUICK))
			return -EOPNOTSUPP;
		bytes.clear();
		break;
	case I2C_SMBUS_BYTE:
		break;
	case I2C_SMBUS_BYTE_DATA:
		bytes.push_back(data->byte);
		break;
	case I2C_SMBUS_WORD_DATA:
		bytes.push_back(data->word & 0xff);
		bytes.push_back(data->word >> 8);
		break;
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (!(call.node.functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
			return -EOPNOTSUPP;
		[[fallthrough]];
	case I2C_SMBUS_BLOCK_DATA:
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		// Only the SMBus block puts its count on the wire.
		for (int i = request.size == I2C_SMBUS_BLOCK_DATA ? 0 : 1; i <= data->block[0]; i++)
			bytes.push_back(data->block[i]);
		break;
	default:
		return -EOPNOTSUPP;
	}
	return transfer(call, call.file.address, false, bytes);
}

} // namespace

int i2c_ioctl(const Call &call, unsigned request, void *argument)
{
	const auto number = reinterpret_cast<std::uintptr_t>(argument);
	switch (request) {
	case I2C_FUNCS:
		*static_cast<unsigned long *>(argument) = call.node.functions;
		return 0;
	case I2C_SLAVE:
		if (number >= call.node.owned.size())
			return -EINVAL;
		if (call.node.owned[number])
			return -EBUSY;
		call.file.address = number;
		return 0;
	case I2C_RDWR:
		return plain(call, *static_cast<i2c_rdwr_ioctl_data *>(argument));
	case I2C_SMBUS:
		return smbus(call, *static_cast<i2c_smbus_ioctl_data *>(argument));
	default:
		// With I2C_SLAVE_FORCE, I2C_TIMEOUT and I2C_RETRIES, which a good neighbour avoids.
		return -ENOTTY;
	}
}

} // namespace fake
