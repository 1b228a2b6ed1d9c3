find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(temap main.cpp help.cpp terminal.cpp)
target_link_libraries(temap PRIVATE temap_processing CLI11::CLI11 nlohmann_json::nlohmann_json)
install(TARGETS temap)
