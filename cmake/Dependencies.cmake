# Every library is a Debian package; ./dev installs them.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(GIF REQUIRED)
pkg_check_modules(codecs REQUIRED IMPORTED_TARGET
                  libjpeg libdeflate libisal zlib libwebp libwebpdemux spng lcms2 pugixml stb)
find_package(tomlplusplus REQUIRED)
# Only its headers are used; core/support/simd.h says why.
pkg_check_modules(highway REQUIRED libhwy>=1.0.3)

find_package(SPIRV-Tools-opt REQUIRED)
find_package(glslang REQUIRED)
find_package(spirv_cross_core REQUIRED)
find_package(spirv_cross_glsl REQUIRED)
add_library(shader_compilers INTERFACE)
target_link_libraries(shader_compilers INTERFACE
                      glslang::glslang glslang::SPIRV glslang::glslang-default-resource-limits SPIRV-Tools-opt
                      spirv-cross-glsl)

# The static library is small, and spares every run the loading of one that few runs need.
find_library(MINIZIP_STATIC_LIBRARY libminizip.a REQUIRED)

# Only GLU's tessellator is used. From the static library it comes without a dependency on libOpenGL.
find_package(glm REQUIRED)
find_library(GLU_STATIC_LIBRARY libGLU.a REQUIRED)
add_library(geometry_libraries INTERFACE)
target_link_libraries(geometry_libraries INTERFACE glm::glm "${GLU_STATIC_LIBRARY}")
