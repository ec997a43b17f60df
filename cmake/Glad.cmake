# The `glad` library: loaders for EGL and OpenGL ES, generated offline. Nothing links to libEGL, so the
# program starts without it.

find_program(GLAD_PROGRAM glad REQUIRED)
set(glad_folder "${PROJECT_BINARY_DIR}/generated/glad")
set(glad_sources "${glad_folder}/src/egl.c" "${glad_folder}/src/gles2.c")
set(glad_command "${GLAD_PROGRAM}" --quiet --reproducible --out-path "${glad_folder}")

add_custom_command(
  OUTPUT ${glad_sources}
  COMMAND ${glad_command} --api egl=1.4 --extensions
          EGL_EXT_platform_base,EGL_EXT_platform_device,EGL_EXT_device_base,EGL_MESA_platform_surfaceless,EGL_KHR_create_context,EGL_EXT_create_context_robustness
          c --on-demand
  COMMAND ${glad_command} --api gles2=3.2 --extensions
          GL_EXT_texture_norm16,GL_EXT_color_buffer_float,GL_EXT_float_blend,GL_OES_texture_float_linear,GL_OES_texture_border_clamp,GL_EXT_robustness,GL_KHR_robustness
          c
  COMMENT "Generating the GL loaders"
  VERBATIM)

add_library(glad STATIC ${glad_sources})
target_include_directories(glad SYSTEM PUBLIC "${glad_folder}/include")
target_link_libraries(glad PUBLIC ${CMAKE_DL_LIBS})
