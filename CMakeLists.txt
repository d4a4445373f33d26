cmake_minimum_required(VERSION 3.16)
project(crackfleet)

option(CRACKFLEET_MESSAGES_ONLY "Build the messages alone, for nodes that run from the checkout" OFF)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(action_msgs REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB interfaces RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS msg/*.msg srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES action_msgs geometry_msgs std_msgs)
ament_export_dependencies(rosidl_default_runtime)

if(NOT CRACKFLEET_MESSAGES_ONLY)
  # CMake would remember the first Node.js that it found, however old, so each build takes the one then on PATH.
  find_program(ANY_NODE node)
  if(NOT ANY_NODE)
    message(FATAL_ERROR "crackfleet needs Node.js on PATH: see docs/install.md.")
  endif()

  set(scripts "${CMAKE_CURRENT_SOURCE_DIR}/scripts")
  set(stage "${CMAKE_CURRENT_BINARY_DIR}/nodes")
  add_custom_target(nodes ALL
    COMMAND node --require "${scripts}/checkNode.cjs" "${scripts}/colcon.js" build "${stage}"
    COMMENT "Building the nodes"
    VERBATIM)
  # Not install(DIRECTORY): under --symlink-install that would link each file of node_modules, one at a time.
  install(CODE "
    execute_process(
      COMMAND node \"${scripts}/colcon.js\" install \"${stage}\" \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\"
      RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR \"The nodes could not be installed.\")
    endif()")
  install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)
endif()

ament_package()
