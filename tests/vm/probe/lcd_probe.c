// SPDX-License-Identifier: MIT
// For the tests only: an I2C adapter, a GPIO chip and an SPI port that record their traffic in
// /proc/lcd_probe_{i2c,gpio,spi}, as input for tests/fake_kernel/replay.cpp.
// Writing 0 or 1 to the parameter "plugged" removes or adds the adapter, as a USB cable would, and
// its chips forget everything.
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#define TRACE_SIZE (16 << 20)
#define DISPLAY_DATA 0x80

enum { CS = 17, WR = 27, DATA = 22 };

struct trace {
	char *text;
	size_t size;
};

// Enough of a chip to be read back: the HT16C2x keep the bytes that follow DISPLAY_DATA.
struct chip {
	u16 address;
	unsigned cells;
	unsigned pointer;
	u8 ram[128];
};

static DEFINE_MUTEX(lock);
static struct trace i2c_trace, gpio_trace, spi_trace;
static struct chip chips[] = {{0x38, 10}, {0x3d, 36}, {0x3e, 18}};
// The HT1621 pulls its lines up.
static unsigned long levels = ~0UL, inputs = ~0UL;
static bool plugged;

static __printf(2, 3) void record(struct trace *trace, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	trace->size +=
		vscnprintf(trace->text + trace->size, TRACE_SIZE - trace->size, format, arguments);
	va_end(arguments);
}

static ssize_t read_trace(struct file *file, char __user *to, size_t count, loff_t *offset)
{
	const struct trace *trace = pde_data(file_inode(file));
	ssize_t result;

	mutex_lock(&lock);
	result = simple_read_from_buffer(to, count, offset, trace->text, trace->size);
	mutex_unlock(&lock);
	return result;
}

static const struct proc_ops trace_ops = {.proc_read = read_trace};

static u8 *next_cell(struct chip *chip)
{
	return &chip->ram[chip->pointer++ % chip->cells];
}

static int transfer_one(struct i2c_msg *message)
{
	const bool read = message->flags & I2C_M_RD;
	struct chip *chip = chips;
	int i;

	if (!plugged)
		return -ENODEV;
	while (chip->address != message->addr)
		if (++chip == chips + ARRAY_SIZE(chips))
			return -ENXIO;

	if (read) {
		for (i = 0; i < message->len; i++)
			message->buf[i] = *next_cell(chip);
		record(&i2c_trace, "r %02x %02x\n", message->addr, message->len);
		return 0;
	}

	record(&i2c_trace, "w %02x", message->addr);
	for (i = 0; i < message->len; i++)
		record(&i2c_trace, " %02x", message->buf[i]);
	record(&i2c_trace, "\n");
	if (message->len >= 2 && message->buf[0] == DISPLAY_DATA) {
		chip->pointer = message->buf[1];
		for (i = 2; i < message->len; i++)
			*next_cell(chip) = message->buf[i];
	}
	return 0;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int i, error = 0;

	mutex_lock(&lock);
	for (i = 0; i < count && !error; i++)
		error = transfer_one(&messages[i]);
	mutex_unlock(&lock);
	return error ? error : count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static struct i2c_adapter adapter;

static int plug(bool on)
{
	int i;

	if (on == plugged)
		return 0;
	mutex_lock(&lock);
	plugged = on;
	i2c_trace.size = 0;
	for (i = 0; i < ARRAY_SIZE(chips); i++)
		memset(chips[i].ram, 0x5a, sizeof(chips[i].ram));
	mutex_unlock(&lock);

	if (!on) {
		// This waits until the device has been closed.
		i2c_del_adapter(&adapter);
		return 0;
	}
	adapter = (struct i2c_adapter){
		.owner = THIS_MODULE, .algo = &algorithm, .nr = 1, .name = "lcd-probe"};
	return i2c_add_numbered_adapter(&adapter);
}

static int set_plugged(const char *value, const struct kernel_param *parameter)
{
	bool on;
	const int error = kstrtobool(value, &on);

	return error ? error : plug(on);
}

module_param_call(plugged, set_plugged, param_get_bool, &plugged, 0600);

static int get_line(struct gpio_chip *chip, unsigned offset)
{
	return test_bit(offset, &levels);
}

static void set_line(struct gpio_chip *chip, unsigned offset, int value)
{
	mutex_lock(&lock);
	assign_bit(offset, &levels, value);
	record(&gpio_trace, "p %llu %d %d %d\n", ktime_get_ns(), get_line(chip, CS),
	       get_line(chip, WR), get_line(chip, DATA));
	mutex_unlock(&lock);
}

static int get_direction(struct gpio_chip *chip, unsigned offset)
{
	return test_bit(offset, &inputs) ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int make_input(struct gpio_chip *chip, unsigned offset)
{
	set_bit(offset, &inputs);
	return 0;
}

static int make_output(struct gpio_chip *chip, unsigned offset, int value)
{
	clear_bit(offset, &inputs);
	set_line(chip, offset, value);
	return 0;
}

// Labelled as the header of a Raspberry Pi 4, so that the sample config works as it is.
static struct gpio_chip gpio = {
	.owner = THIS_MODULE,
	.label = "pinctrl-bcm2711",
	.base = -1,
	.ngpio = 28,
	.can_sleep = true,
	.get = get_line,
	.set = set_line,
	.get_direction = get_direction,
	.direction_input = make_input,
	.direction_output = make_output,
};

// The SPI core moves CS, and the kernel's spidev driver sits on top. Time on this port is made up
// from the clock rate that each transfer asks for.
static u64 spi_time;
static bool spi_cs = true;

static void record_spi(unsigned after_ns, bool clock, bool data)
{
	spi_time += after_ns;
	record(&spi_trace, "p %llu %d %d %d\n", spi_time, spi_cs, clock, data);
}

static void set_spi_cs(struct spi_device *device, bool level)
{
	mutex_lock(&lock);
	spi_cs = level;
	record_spi(1000, device->mode & SPI_CPOL, true);
	mutex_unlock(&lock);
}

static int transfer_spi(struct spi_controller *port, struct spi_device *device,
			struct spi_transfer *part)
{
	const unsigned pulse = NSEC_PER_SEC / 2 / part->speed_hz;
	const u8 *bytes = part->tx_buf;
	unsigned bit;

	if ((device->mode & SPI_MODE_X_MASK) != SPI_MODE_0 || !bytes)
		return -EINVAL;
	mutex_lock(&lock);
	for (bit = 0; bit < part->len * 8; bit++) {
		const bool level = bytes[bit / 8] << bit % 8 & 0x80;

		record_spi(pulse, false, level);
		record_spi(pulse, true, level);
	}
	// In mode 0 the last bit ends with the clock's return to low.
	record_spi(pulse, false, true);
	mutex_unlock(&lock);
	return 0;
}

// As a Raspberry Pi's SPI0: 8-bit words only, and far too fast unless it is told otherwise.
static int add_spi_port(void)
{
	// One of the names that spidev binds to.
	struct spi_board_info info = {.modalias = "dh2228fv", .max_speed_hz = 125000000};
	struct platform_device *parent = platform_device_register_simple("lcd-probe", -1, NULL, 0);
	struct spi_controller *port = IS_ERR(parent) ? NULL : spi_alloc_master(&parent->dev, 0);
	int error;

	if (!port)
		return -ENOMEM;
	port->bus_num = 0;
	port->num_chipselect = 1;
	port->mode_bits = SPI_CPOL | SPI_CPHA;
	port->bits_per_word_mask = SPI_BPW_MASK(8);
	port->set_cs = set_spi_cs;
	port->transfer_one = transfer_spi;
	error = spi_register_controller(port);
	if (error)
		return error;
	return spi_new_device(port, &info) ? 0 : -ENODEV;
}

// There is no exit function, so the module stays until the machine stops.
static int __init start(void)
{
	int error;

	i2c_trace.text = vmalloc(TRACE_SIZE);
	gpio_trace.text = vmalloc(TRACE_SIZE);
	spi_trace.text = vmalloc(TRACE_SIZE);
	if (!i2c_trace.text || !gpio_trace.text || !spi_trace.text)
		return -ENOMEM;
	proc_create_data("lcd_probe_i2c", 0444, NULL, &trace_ops, &i2c_trace);
	proc_create_data("lcd_probe_gpio", 0444, NULL, &trace_ops, &gpio_trace);
	proc_create_data("lcd_probe_spi", 0444, NULL, &trace_ops, &spi_trace);
	error = gpiochip_add_data(&gpio, NULL);
	if (!error)
		error = add_spi_port();
	return error ? error : plug(true);
}

module_init(start);
MODULE_DESCRIPTION("I2C adapter, GPIO chip and SPI port that record their traffic");
MODULE_LICENSE("Dual MIT/GPL");
