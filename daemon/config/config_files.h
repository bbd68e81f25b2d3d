// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/config.h"

namespace seglcd {

/// A main config file, and the files of its drop-in directory.
struct ConfigFiles {
	std::string path;
	bool optional = false; ///< Whether the main file may be missing.

	/// Throws Error, as parse_config() does.
	Config load() const;
	/// The config with the trial display, whose table holds the TOML text `keys`. It stands in
	/// the place of the display `replaced`, if there is one of that name.
	Config load_with_trial(const std::string &keys, const std::string &replaced) const;
};

} // namespace seglcd
