# SPDX-License-Identifier: MIT
find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE seglcd_daemon seglcd_cli seglcd_feed
	nlohmann_json::nlohmann_json GTest::gmock GTest::gtest_main)
target_compile_definitions(unit_tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Test bodies take longer to optimise than to run.
target_compile_options(unit_tests PRIVATE -O0)
if(SEGLCD_PRECOMPILE_HEADERS)
	target_precompile_headers(unit_tests PRIVATE ${common_headers} <gmock/gmock.h> <gtest/gtest.h>)
endif()
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS unit)

add_subdirectory(bench)
add_subdirectory(fake_kernel)
add_subdirectory(fake_resolver)
add_subdirectory(fuzz)
add_subdirectory(packaging)

# Debian's own Python has the D-Bus bindings, whatever comes first in PATH.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB e2e_scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${e2e_scripts})
	cmake_path(GET script STEM name)
	string(REPLACE test_ e2e. test ${name})
	add_test(NAME ${test} COMMAND ${SYSTEM_PYTHON} -B -m unittest -v ${name}
		WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
	set_tests_properties(${test} PROPERTIES LABELS e2e TIMEOUT 1200
		ENVIRONMENT "SEGLCD_BUILD=${PROJECT_BINARY_DIR};SEGLCD_PATIENCE=120")
endforeach()
