// SPDX-License-Identifier: MIT
#pragma once

#include "feed/sources/source.h"

namespace seglcd::feed {

/// A polled source that reads on a thread of its own, with its own copy of `read`.
SourceSpec blocking_source(std::string identity, Read read);
/// For a read that keeps to the timeout by itself.
std::unique_ptr<Source> open_blocking(SourceContext context, Read read);

} // namespace seglcd::feed
