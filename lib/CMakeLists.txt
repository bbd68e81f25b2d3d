# SPDX-License-Identifier: MIT
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(gpiod_VERSION VERSION_LESS 2)
	list(FILTER sources EXCLUDE REGEX "gpio_v2\\.cpp$")
else()
	list(FILTER sources EXCLUDE REGEX "gpio_v1\\.cpp$")
endif()

add_library(seglcd STATIC ${sources})
target_include_directories(seglcd PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(seglcd
	PUBLIC PkgConfig::fmt PkgConfig::systemd
	# Not header-only spdlog, which takes nearly 500 MB to compile.
	PRIVATE spdlog::spdlog PkgConfig::gpiod PkgConfig::toml PkgConfig::utf8proc ${I2C_LIBRARY})

# The programs find the panel library from their own place, so an installed tree may be moved.
file(RELATIVE_PATH panels_from_bin
	${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/seglcd/panels)
set_source_files_properties(panel/library.cpp PROPERTIES
	COMPILE_DEFINITIONS PANELS_FROM_BIN="${panels_from_bin}")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/seglcd)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/panels ${PROJECT_BINARY_DIR}/share/seglcd/panels SYMBOLIC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/panels DESTINATION ${CMAKE_INSTALL_DATADIR}/seglcd)
