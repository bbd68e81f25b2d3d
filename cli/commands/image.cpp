// SPDX-License-Identifier: MIT
#include "cli/commands/follow.h"
#include "cli/verbs.h"
#include "cli/wizard/install_steps.h"
#include "lib/base/fd.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/picture/pbm.h"

#include <cerrno>
#include <fcntl.h>
#include <filesystem>

namespace seglcd::cli {
namespace {

/// Stops early once the input is too long or cannot be a PBM, so an endless one is refused too.
std::string read_input(const std::string &path)
{
	const Fd fd(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NOCTTY));
	if (!fd)
		fail(Fault::failed, "cannot open {}: {}", quote(path), errno_text(errno));
	std::string file;
	while (file.size() <= max_file_size && (file.size() < 2 || is_pbm(file))) {
		char block[4096];
		const ssize_t length = ::read(fd.get(), block, sizeof(block));
		if (length == 0)
			break;
		if (length < 0)
			fail(Fault::failed, "cannot read {}: {}", quote(path), errno_text(errno));
		file.append(block, length);
	}
	return file;
}

/// ImageMagick's command for a PBM that fits. It never writes to the file that it reads.
std::string convert_command(const std::string &path, unsigned columns, unsigned rows)
{
	const std::string size = fmt::format("{}x{}", columns, rows);
	const std::string steps = fmt::format("-flatten -resize '{}>' -threshold 50%", size);
	if (path == "-")
		return fmt::format("convert - {} pbm:-", steps);
	const auto word = [](const std::string &name) {
		return mapping::shell_word(name.starts_with('-') ? "./" + name : name);
	};
	const std::string stem = std::filesystem::path(path).stem();
	return fmt::format("convert {} {} {}", word(path), steps, word(stem + "-" + size + ".pbm"));
}

} // namespace

int run_image(Invocation &invocation)
{
	const bool held = LayerOptions(invocation).held;
	const Panel &panel = invocation.display().panel();
	Edit edit{.target = invocation.option("field")};
	const Target target = panel.resolve(edit.target, Target::Kind::field);
	if (target.kind != Target::Kind::field || !panel.fields[target.field].spec.matrix)
		fail(Fault::invalid, "an image needs a dot matrix, and {} is not one",
		     edit.target.empty() ? "the first field" : quote(edit.target));
	const unsigned columns = panel.fields[target.field].spec.matrix->columns.size();
	const unsigned rows = panel.fields[target.field].spec.matrix->rows.size();

	const std::string &path = invocation.args[0];
	const std::string file = read_input(path);
	try {
		edit.bitmap = pbm_to_bitmap(file, columns, rows);
	} catch (const Error &error) {
		// ImageMagick cannot read a damaged PBM either.
		const bool damaged =
			error.fault == Fault::invalid && (file.empty() || is_pbm(file));
		fail(error.fault, "{}; make a PBM that fits with: {}", error.what(),
		     convert_command(damaged ? "ORIGINAL" : path, columns, rows));
	}

	if (held)
		return hold_layer(invocation, [&](RemoteCanvas &canvas) { canvas.draw(edit); });
	RemoteCanvas(invocation, invocation.display()).draw(edit);
	return exit_done;
}

} // namespace seglcd::cli
