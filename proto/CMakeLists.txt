# Generated code is built without the project's warnings and is included as a system header.
add_library(proto STATIC packwatch.proto packwatch_export.proto)
protobuf_generate(TARGET proto LANGUAGE cpp)
target_include_directories(proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(proto PUBLIC protobuf::libprotobuf)
