// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

namespace seglcd::feed {

/// A POSIX extended regular expression that also knows `\d`. It is tried on each line.
class Pattern {
public:
	/// Throws Error if it is none.
	explicit Pattern(const std::string &written);

	/// The first group of the first match, or the whole match if there is no group.
	std::optional<std::string> find(const std::string &text) const;
	/// Whether it can only find itself.
	bool literal() const;
	/// Whether even a short text may take long.
	bool has_back_reference() const { return back_reference_; }
	/// Set if it has an escape that would silently mean a letter.
	const std::string &defect() const { return defect_; }

private:
	std::string expression_;
	std::string defect_;
	bool back_reference_ = false;
};

} // namespace seglcd::feed
