# SPDX-License-Identifier: MIT
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "_main\\.cpp$")

add_library(seglcd_feed STATIC ${sources})
target_link_libraries(seglcd_feed
	PUBLIC seglcd_dbus Threads::Threads
	PRIVATE nlohmann_json::nlohmann_json PkgConfig::curl PkgConfig::mosquitto)
target_compile_definitions(seglcd_feed PUBLIC SEGLCD_VERSION="${PROJECT_VERSION}")

add_executable(seglcd-feed feed_main.cpp)
target_link_libraries(seglcd-feed PRIVATE seglcd_feed)
install(TARGETS seglcd-feed)
