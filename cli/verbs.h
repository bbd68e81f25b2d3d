// SPDX-License-Identifier: MIT
// The verbs. Each returns the exit status or throws Error, and has a row in verbs.cpp.
#pragma once

#include "cli/invocation.h"

namespace seglcd::cli {

std::span<const OptionSpec> all_options();
/// Checks the command line against the table, and runs its verb.
int dispatch(Invocation &invocation);

// commands/draw.cpp
int run_text(Invocation &invocation);
int run_number(Invocation &invocation);
int run_clock(Invocation &invocation);
int run_timer(Invocation &invocation);
int run_icon(Invocation &invocation);
int run_bar(Invocation &invocation);
int run_segment(Invocation &invocation);
int run_blink(Invocation &invocation);
int run_clear(Invocation &invocation);

// commands/image.cpp
int run_image(Invocation &invocation);

// commands/settings.cpp
int run_contrast(Invocation &invocation);
int run_power(Invocation &invocation);
int run_backlight(Invocation &invocation);
int run_pixels(Invocation &invocation);
int run_tone(Invocation &invocation);
int run_reset(Invocation &invocation);
int run_reload(Invocation &invocation);

// commands/status.cpp, list.cpp, show.cpp, watch.cpp, map.cpp and self_test.cpp
int run_status(Invocation &invocation);
int run_list(Invocation &invocation);
int run_names(Invocation &invocation);
int run_panels(Invocation &invocation);
int run_show(Invocation &invocation);
int run_snapshot(Invocation &invocation);
int run_watch(Invocation &invocation);
int run_map(Invocation &invocation);
int run_test(Invocation &invocation);

// commands/detect.cpp and setup.cpp
int run_detect(Invocation &invocation);
int run_setup(Invocation &invocation);

} // namespace seglcd::cli
