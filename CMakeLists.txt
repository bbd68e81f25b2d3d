# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.25)
project(seglcd VERSION 0.3.0 LANGUAGES CXX)

include(GNUInstallDirs)
option(BUILD_TESTING "Build the tests, examples and benchmarks" ON)
option(SEGLCD_WERROR "Treat compiler warnings as errors" OFF)
option(SEGLCD_PRECOMPILE_HEADERS "Build sooner, but hide a missing #include" OFF)
set(SEGLCD_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
	set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# The time goes into system calls, while nearly all of the code stays resident.
set(CMAKE_CXX_FLAGS_RELEASE -Os)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${SEGLCD_WERROR})

# -Wpsabi only notes, on armhf, that GCC 7 changed how iterators are passed.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
	# GCC 12 sees an overlap in std::string::insert where there is none (GCC bug 105329).
	add_compile_options(-Wno-restrict)
endif()
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
	# Without it, reading a directory fails where inode numbers or offsets have 64 bits.
	add_compile_definitions(_FILE_OFFSET_BITS=64)
endif()
add_compile_options(-ffunction-sections -fdata-sections)
add_link_options(-Wl,--as-needed -Wl,--gc-sections)
if(SEGLCD_SANITIZE)
	add_compile_options(-fsanitize=${SEGLCD_SANITIZE} -fno-sanitize-recover=all -g1)
	# The vptr check needs a pipe, so it reports nonsense in the tests that use up descriptors.
	add_compile_options(-fno-sanitize=vptr)
	if(SEGLCD_SANITIZE MATCHES fuzzer)
		# The suite runs on the same build, and these would make it several times slower.
		add_compile_options(-fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls)
	endif()
	add_compile_definitions(_GLIBCXX_ASSERTIONS)
	add_link_options(-fsanitize=${SEGLCD_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(curl REQUIRED IMPORTED_TARGET libcurl)
pkg_check_modules(fmt REQUIRED IMPORTED_TARGET fmt)
pkg_check_modules(gpiod REQUIRED IMPORTED_TARGET libgpiod>=1.6)
pkg_check_modules(mosquitto REQUIRED IMPORTED_TARGET libmosquitto)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(toml REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
find_library(I2C_LIBRARY i2c REQUIRED)

add_subdirectory(lib)
add_subdirectory(daemon)
add_subdirectory(dbus)
add_subdirectory(docs/man)
add_subdirectory(feed)
add_subdirectory(systemd)
add_subdirectory(cli)

if(SEGLCD_PRECOMPILE_HEADERS)
	set(common_headers <algorithm> <chrono> <cmath> <filesystem> <fmt/format.h> <functional> <map>
		<memory> <optional> <set> <span> <string> <thread> <variant> <vector>)
	foreach(target seglcd seglcd_cli seglcd_daemon seglcd_feed)
		target_precompile_headers(${target} PRIVATE ${common_headers})
	endforeach()
endif()

add_custom_target(programs)
add_dependencies(programs seglcdd lcdctl seglcd-feed man)

if(BUILD_TESTING)
	enable_testing()
	add_subdirectory(examples)
	add_subdirectory(tests)
endif()
